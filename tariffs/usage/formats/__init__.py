"""Usage files as people have them. `load.load_usage` reads any of them."""
