"""A Problem as the files of a bundle: new, a starter, or in place of older ones."""
