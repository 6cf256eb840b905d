"""The scraps of LaTeX that converters leave in Markdown, rewritten as Markdown and HTML."""

import re

# `<doubt>` is this package's own tag, for figures whose marks or signs the converter garbled.
_WRAPPERS = {
    **dict.fromkeys(("underline", "uline"), "u"),
    **dict.fromkeys(("sout", "cancel", "st"), "del"),
    **dict.fromkeys(("mathbf", "textbf", "boldsymbol"), "b"),
    "overline": "doubt",
    "textsuperscript": "sup",
}
_FONTS = {"text", "mathrm", "textrm", "mathit", "textit", "mathsf", "operatorname", "mbox", "rm"}
_SYMBOLS = {
    "times": "×",
    "div": "÷",
    "cdot": "·",
    "pm": "±",
    "le": "≤",
    "leq": "≤",
    "ge": "≥",
    "geq": "≥",
    "Sigma": "Σ",
    "sum": "Σ",
    "Delta": "Δ",
    "alpha": "α",
    "beta": "β",
    "psi": "ψ",
    "phi": "φ",
    "cent": "¢",
    "textcent": "¢",
    "sqrt": "√",
    "circ": "°",
    "quad": " ",
    "qquad": " ",
    "left": "",
    "right": "",
    "dots": "…",
    "ldots": "…",
}
# As in Pandoc, a formula's dollars hug it and no digit follows, which tells it from two prices.
_FORMULA = re.compile(
    r"\$\$(?P<display>[^$]{0,500}(?:(?<=\\)\$[^$]{0,500}){0,9})\$\$"
    r"|(?<![\\\w])\$(?P<inline>(?!\s)(?:\\.|[^$\\\t]){1,500}?)(?<!\s)\$(?!\d)"
    r"|\\\((?P<bracketed>.{1,500}?)\\\)"
)
_NOTATION = re.compile(r"\\[A-Za-z]|[_^]\{|\^\w")
_BARE = re.compile(r"\\(?:[dt]?frac|underline|overline|sout|text\w*|math\w+)(?:\{[^{}]*\}){1,2}")
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
_FIGURE = re.compile(r"[\\$( ]*\d*\.?\d[\d.,]*[)¢ ]*")
_DEEPEST = 20


def rewrite(line: str) -> str:
    if "$" in line or "\\(" in line:
        line = _FORMULA.sub(_formula, line)
    return _BARE.sub(lambda found: _convert(found[0]), line) if "\\" in line else line


def _formula(found: re.Match[str]) -> str:
    body = found["display"] or found["inline"] or found["bracketed"] or ""
    if _NOTATION.search(body) or (found["display"] and "=" in body):
        return _convert(body)
    return found[0]


def _convert(source: str) -> str:
    tokens = _TOKEN.findall(source)[::-1]
    parts = []
    while tokens:
        parts.append(_next(tokens, 0))
    return "".join(parts)


def _next(tokens: list[str], depth: int) -> str:
    """Takes one character, group or command off the end of the list."""
    if not tokens:
        return ""
    token = tokens.pop()
    if depth > _DEEPEST:
        return token.strip("{}")
    if token == "{":
        parts = []
        while tokens and tokens[-1] != "}":
            parts.append(_next(tokens, depth + 1))
        del tokens[-1:]
        return "".join(parts)
    if token == "^":
        return f"<sup>{_next(tokens, depth + 1)}</sup>"
    if token == "_":
        return _next(tokens, depth + 1)
    if token[0] == "\\" and token[1:].isalpha():
        return _command(token[1:], tokens, depth + 1)
    return {"}": "", "~": " ", "\\,": " ", "\\;": " ", "\\ ": " ", "\\!": ""}.get(token, token)


def _command(name: str, tokens: list[str], depth: int) -> str:
    if name in ("frac", "dfrac", "tfrac"):
        return _fraction(_next(tokens, depth), _next(tokens, depth))
    if name in _WRAPPERS:
        return f"<{_WRAPPERS[name]}>{_next(tokens, depth)}</{_WRAPPERS[name]}>"
    return "" if name in _FONTS else _SYMBOLS.get(name, f"\\{name}")


def _fraction(above: str, below: str) -> str:
    """A converter takes a struck price beside an underlined one for a fraction."""
    if any("." in part and _FIGURE.fullmatch(part) for part in (above, below)):
        return f"<doubt>{above} {below}</doubt>"
    return "/".join(f"({part})" if " " in part.strip() else part for part in (above, below))
