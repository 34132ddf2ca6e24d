"""The one model of a split in Coq: its words for the reader, and its refutations as hints."""
