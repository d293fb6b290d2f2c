"""One claim to one result, under a time limit."""
