"""Random tiny models of a split, and slow provers that follow its page of the format."""
