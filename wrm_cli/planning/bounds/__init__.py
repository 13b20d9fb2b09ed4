"""Lower bounds that need no solver. They carry every proof. Start at `lagrangian`."""
