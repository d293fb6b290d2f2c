"""The kernel and its facts, and apart from them the tactics."""
