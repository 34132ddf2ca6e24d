"""Running tasks side by side: in this process, on local Dask workers, or on a cluster."""
