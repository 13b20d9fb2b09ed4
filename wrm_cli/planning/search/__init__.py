"""The incumbent, and the branch and bound that improves it. Start at `tree`, then `node`."""
