from extract.grammar.draft import Draft


def read_rider_tables(draft: Draft) -> None:
    pass
