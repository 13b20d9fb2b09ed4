"""What each table means, in the problem's own units: periods, and one length and currency.

Start at `regulations`, whose `Units` the others need; then `fleet`, `states` and `fire`.
"""
