"""The usual ways to say one thing. A pattern's `@word` stands for any of that word's ways.

Each list keeps the force of the word: `will exclude` and `excludes` are here, `may exclude` is not.
"""

SYNONYMS = {
    "above": "above|over|beyond|in excess of",
    "any": "all|any|each|every",
    "applies": "(?:shall|will) apply|applies",
    "below": "below|under|less than|lower than",
    "during": "during|in|within",
    "exceeds": "exceeds|is (?:more|greater|higher|larger) than|(?:is|goes|rises) (?:above|over)",
    "excludes": "(?:shall|will) (?:exclude|omit|leave out)|excludes|omits|leaves out",
    "greater": "greater|higher|larger",
    "is": "is|are|(?:shall|will) be",
    "maximum": "maximum|highest|greatest",
    "measured": "measured|metered|registered",
    "per": "per|a|for each",
    "remaining": "remaining|leftover",
    "surplus": "surplus|excess",
    "through": "through|to",
    "used": "used|consumed|drawn",
    "will": "shall|will",
}
