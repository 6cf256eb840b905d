"""`tariffbook schema`"""

from tariffbook.cli.options import JsonOption
from tariffbook.cli.output import print_json


def command(as_json: JsonOption = True) -> None:
    """Print the JSON Schema of a record.

    Example: tariffbook schema > record.schema.json
    """
    from catalog.jsonschema import record_schema

    print_json(record_schema())
