"""One grammar for every utility: a sheet's body to its terms. `read.read_terms` is the way in."""
