"""The paper's rules, under which duties are few enough to list. Start at `timing`."""
