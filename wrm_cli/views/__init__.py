"""What is shown or written about a plan. Nothing here plans, reads a bundle or opens a file.

`terminal`, `files` and `html` know nothing of one another. They take domain objects, and share
only `wording`, so that all of them say the same. Start at `wording.facts`, then `terminal.solve`.
"""
