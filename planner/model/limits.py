"""The largest input accepted. docs/limits.md states these for users."""

MAX_TASKS = 20_000
MAX_LINKS = 500_000
MAX_LINES = 16
MAX_MODELS = 100
MAX_WORKERS = 500
MAX_COPIES = 50
MAX_OPERATORS_PER_WORKPLACE = 12
MAX_OPERATORS_ABREAST = 62
"""At one position, over all lines. The searches keep them as the bits of one word."""
MAX_PERCENT = 1000
"""Of a variation or a drift."""
MAX_UNITS = 5000
"""In a launch sequence."""
MAX_BUFFER = 1000
"""Places between two positions."""
MAX_POSITION = 100_000
MAX_NUMBER = 10**9
MAX_SCENARIOS = 100
MAX_FILE_BYTES = 64 * 2**20
MAX_UNPACKED_BYTES = 256 * 2**20
MAX_ROWS = 100_000
MAX_CELLS = 5_000_000
MAX_NESTING = 32
