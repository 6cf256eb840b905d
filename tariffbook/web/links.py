"""The pages' addresses."""

from typing import NamedTuple
from urllib.parse import quote, urlencode

from tariffs.schema import Source


class Links(NamedTuple):
    """Keeps a reader who is looking at the past in the past."""

    as_known: str | None = None
    served: bool = True
    """False in a file that stands alone, where there is nothing to link to."""

    def to(self, path: str, **query: object) -> str:
        given = {k: v for k, v in {**query, "as_known": self.as_known}.items() if v}
        return f"{quote(path)}?{urlencode(given, safe='/@,')}" if given else quote(path)

    def version(self, ref: str) -> str:
        return self.to(f"/schedules/{ref.replace('@', '/')}")

    def diff(self, old: str, new: str) -> str:
        return self.to("/diff", old=old, new=new)

    def filing(self, sha256: str) -> str:
        return self.to(f"/filings/{sha256}")

    def source(self, source: Source, ref: str | None = None) -> str:
        """The filed page or lines, with the figure marked. `ref` lets the page say what it is."""
        filing = f"/filings/{source.filing}"
        if source.page:
            return self.to(f"{filing}/pages/{source.page}", box=box_text(source), ref=ref)
        if source.line:
            return self.to(f"{filing}/lines/{source.line}", figure=source.figure, ref=ref)
        return self.to(filing)


def box_text(source: Source) -> str:
    return ",".join(f"{edge:.1f}" for edge in source.box or ())
