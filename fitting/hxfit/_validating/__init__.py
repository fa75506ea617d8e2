"""How far a fitted chart can be trusted."""
