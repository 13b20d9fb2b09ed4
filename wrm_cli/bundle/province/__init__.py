"""What only a province's bundle has: bases, fires and their sectors, and trips.

Start at `assembly`. A bundle of one fire imports none of this.
"""
