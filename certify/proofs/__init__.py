"""What the engines proved, in the form that certificates give it."""
