"""Numbers, verdicts and reasons, in the words that every view shares."""
