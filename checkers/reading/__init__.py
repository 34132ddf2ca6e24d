"""From a file's bytes to JSON, instances and matroids. What has the wrong shape is refused."""
