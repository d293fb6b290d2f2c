"""The search itself: its state, what it knows and guesses, and the algebra that every tactic shares."""
