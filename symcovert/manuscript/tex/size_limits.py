"""Limits on a manuscript, all far above what a thesis needs."""

MAX_FILE_BYTES = 8_000_000
MAX_CHARACTERS = 3_000_000  # in all files together
MAX_FILES = 2_000
MAX_INPUT_DEPTH = 20
MAX_EXPANSION = 50_000  # tokens that one use of a macro may produce
MAX_MACRO_OUTPUT = 1_000_000  # tokens that all uses together may produce
