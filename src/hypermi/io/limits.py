"""Limits on what a file may ask for. They lie well above real use and are checked before allocating."""

MAX_BYTES = 8 << 30  # held in memory at once; a streamed file may be longer
MAX_PACKING_RATIO = 250  # real tables pack 3 to 50 times
FREELY_UNPACKED = 128 << 20  # up to this size any ratio is accepted
MAX_PACKING_LAYERS = 4
MAX_ARCHIVE_ENTRIES = 10_000
MAX_UNUSED_IDS = 10_000_000  # how far a declared count may exceed the entries that follow it
MAX_JSON_DEPTH = MAX_XML_DEPTH = 200
MAX_SHEET_CELLS = 100_000_000  # rows times columns, blank cells included
FREE_SHEET_CELLS = 2_000_000  # up to this size a sheet may be as empty as it likes
MAX_SHEET_SPARSITY = 2_000  # beyond it, the cells that it may span for each that it fills
MAX_PARQUET_CELLS = 1_000_000_000
MAX_RECORD_CELLS = 1_000_000_000  # records times the fields that any of them has
MAX_STREAMED_LINE = 16 << 20
