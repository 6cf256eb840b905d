"""How differences and histories are printed."""
