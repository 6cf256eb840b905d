"""The git catalogue: the store, checks across records, diffs, history and exports."""
