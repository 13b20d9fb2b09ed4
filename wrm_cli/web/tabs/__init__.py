"""The tabs of a fire's page. Each has a `show(desk)`."""
