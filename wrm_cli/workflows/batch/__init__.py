"""Many fires in one run, on this machine's cores or on a Dask cluster. Start at `season`.

Only the coordinating process touches the inputs and the results. A worker is sent a bundle's
bytes and sends back those of its results, so it needs no shared file system. `pool`, `cluster`,
`crew` and `worker` only carry those messages; `solving` is what a job means.
"""
