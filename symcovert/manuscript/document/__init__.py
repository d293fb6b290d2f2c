"""From the tokens of a whole manuscript to sentences, and from displays to chains of relations."""
