"""What is optimised, in order of rank: a tree for each objective. Start at `lexicographic`."""
