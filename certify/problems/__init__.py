"""A package for each question: it builds a model, calls engines, and words the claim."""
