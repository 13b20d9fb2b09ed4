"""Jobs that join reading, planning and writing."""
