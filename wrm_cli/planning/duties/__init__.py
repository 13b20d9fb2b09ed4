"""What a resource may do. Start at `interface`.

The rest of planning sees the rules only through `interface` and `fleet.Fleet`. Each set of rules
implements them in a package of its own, and `rulebook` picks the one that a problem asks for.
"""
