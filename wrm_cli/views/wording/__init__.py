"""What the views say, apart from how it is laid out. It imports no other view.

Start at `facts`: the verdict on a plan, in the numbers and times of `words`. Errors and warnings
are worded by `catalogue`.
"""
