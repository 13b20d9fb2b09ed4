"""From a problem to a checked plan. Start at `policy.choice.find_plan`.

Each part imports only those listed after it:

- `policy`: which problem is solved: what-ifs, the margin, the look ahead.
- `runs`: one search, within its share of the time limit.
- `paper`: equations 1-20 as one integer program, the reference.
- `goals`: what is optimised, in order of rank.
- `search`: the incumbent, and the branch and bound that improves it.
- `bounds`: lower bounds that need no solver.
- `program`: one subproblem, and its integer program.
- `duties`: what a resource may do, under each set of rules.
- `solvers`: CBC and HiGHS as child processes.
- `tuning`: the figures that all these were tuned to.

`reasons`, `cautions` and `export` explain a finished plan.
"""
