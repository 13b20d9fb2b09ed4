"""Plan the resources for a wildfire."""
