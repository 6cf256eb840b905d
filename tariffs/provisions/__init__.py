"""What each kind of provision does to a bill."""

from tariffs.engine.worksheet import Rule

RULES: dict[str, type[Rule]] = {}
