"""Many fires in one run, on this machine's cores or on a Dask cluster.

Only the coordinating process touches the inputs and the results. A worker is sent a bundle's
bytes and sends back those of its results, so it needs no shared file system.
"""
