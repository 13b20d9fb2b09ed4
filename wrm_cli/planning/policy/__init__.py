"""Which problem is solved, and which plan's orders are given. Start at `choice`.

The search finds the best plan for the problem that it is given. The policy gives it a faster fire
for the margin and a longer one for the look ahead, and shares one time limit among those searches.
"""
