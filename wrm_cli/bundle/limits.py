"""How much wrm will read. Each limit is well above real use, and is checked before the work."""

FILE_BYTES = 20 * 2**20
YAML_BYTES = 5 * 2**20
UNPACKED_WORKBOOK_BYTES = 100 * 2**20
CELLS = 1_000_000
"""In one file, with YAML aliases expanded."""
YAML_DEPTH = 20
YAML_ALIASES = 20_000

RESOURCES = 10_000
GROUPS = 1_000
PERIODS = 5_000
NAME_LENGTH = 200
NUMBER = 1e12
SHORTEST_PERIOD_MINUTES = 0.1
LONGEST_PERIOD_MINUTES = 1440

ERRORS = 500
"""More are counted but not listed."""
LOOKAHEAD_HOURS = 336
