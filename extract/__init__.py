"""A `Document` to records, with every amount and billing clause accounted for."""
