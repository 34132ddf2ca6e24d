"""Scripts for maintaining the repository. They are not part of the package."""
