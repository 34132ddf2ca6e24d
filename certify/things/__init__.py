"""What problems are made of: matroids, instances and rosters. Nothing here knows of files."""
