"""The only place where a Theorem is made. `core` has the interface, and the other modules the rules."""
