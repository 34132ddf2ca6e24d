"""One trial: it breeds or anneals shapes, and proves the best if that is a gain."""
