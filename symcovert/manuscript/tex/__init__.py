"""From files to a flat stream of tokens, with macros expanded. TeX itself is never run."""
