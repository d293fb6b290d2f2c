"""LaTeX manuscripts to claims."""
