"""A series of numbered trials: for a high ratio, or through the catalogue for Gabow."""
