"""The search for several fires and one fleet. Start at `search`; docs/search.md explains it.

Here periods count from 0, and fires by their place among the sites. Period H is never.
"""
