"""`wrm serve`: pages over the workflows that the commands use. The files are the only truth.

`server` starts it, behind `guard`. `home` lists the fires of a `folder`. `fire` frames one fire:
its `tabs` each draw on one `desk`, which holds what that browser tab has open. Searches are
`jobs`, which belong to the fire.
"""
