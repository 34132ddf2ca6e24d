"""What a question is about: matroids, instances, rosters and the model of a split."""
