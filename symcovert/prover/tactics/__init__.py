"""The search for a proof. Nothing here is trusted: a tactic can only ask the kernel to apply a rule."""
