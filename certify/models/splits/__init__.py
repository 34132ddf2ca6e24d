"""The one model of a split, what an answer comes to in it, and how certificates write both."""
