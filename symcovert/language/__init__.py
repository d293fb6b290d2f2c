"""Expressions, statements and claims, and their text, SymPy and LaTeX forms."""
