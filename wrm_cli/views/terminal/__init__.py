"""What the commands print: a module for each command, and the parts that they draw with.

Start at `solve`, which fills a `sheet` and draws the `gantt` chart on it.
"""
