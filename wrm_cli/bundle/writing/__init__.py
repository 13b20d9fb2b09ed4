"""A Problem as the files of a bundle: new, a starter, or in place of older ones.

Start at `files` for a new bundle, and at `update` for the one that follows an advance.
"""
