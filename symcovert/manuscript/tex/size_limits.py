"""Limits on a manuscript, all far above what a thesis needs."""

MAX_FILE_BYTES = 8_000_000
MAX_NOTEBOOK_BYTES = 64_000_000  # with its pictures
MAX_ZIP_BYTES = 256_000_000
MAX_ZIP_ENTRIES = 20_000
MAX_UNPACKED_BYTES = 64_000_000  # of the files that are read from one zip
MAX_CHARACTERS = 3_000_000  # in all files together
MAX_FILES = 2_000
MAX_INPUT_DEPTH = 20
MAX_EXPANSION = 50_000  # tokens that one use of a macro may produce
MAX_MACRO_OUTPUT = 1_000_000  # tokens that all uses together may produce
