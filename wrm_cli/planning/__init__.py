"""From a problem to a checked plan. Start at `planner.find_plan`.

The modules here are the entry points. Each package below imports only those listed after it:

- `paper`: equations 1-20 as one integer program, the reference.
- `goals`: what is optimised, in order of rank.
- `search`: the incumbent, and the branch and bound that improves it.
- `bounds`: lower bounds that need no solver.
- `program`: one subproblem, and its integer program.
- `duties`: what a resource may do, under each set of rules.
- `solvers`: CBC and HiGHS as child processes.
"""
