"""Rules that make a quantity or a price from more than one meter's usage."""

from tariffs.schema.base import Model, Source


class Provision(Model):
    kind: str
    source: Source
