"""The proof by parts: what a single part can be, and how such parts can hold everything."""
