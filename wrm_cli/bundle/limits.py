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
FIRES = 200
"""In a province, counting each sector."""
BASES = 2_000
FIRE_NAME_LENGTH = 60
SHEET_NAME_LENGTH = 31
"""Excel's."""
NAME_LENGTH = 200
NUMBER = 1e12
SHORTEST_PERIOD_MINUTES = 0.1
LONGEST_PERIOD_MINUTES = 1440

ERRORS = 500
"""More are counted but not listed."""
LOOKAHEAD_HOURS = 336

SHAPE_FILES = 2_000
SHAPE_BYTES = 100 * 2**20
"""Like all that follow, for the GIS files of one table together, with their archives unpacked."""
SHAPES = 20_000
SHAPE_TIMES = 1_000
VERTICES = 1_000_000
CROSSINGS = 50_000
"""Of one ring with itself, counting edges that come near each other."""
