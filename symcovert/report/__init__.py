"""Results to the terminal, JSON, LaTeX, HTML and plots."""
