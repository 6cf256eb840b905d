"""The most that will be read. Real rate cases reach a few thousand pages and 200 MB."""

MAX_BYTES = 1024 * 2**20
MAX_TEXT_BYTES = 64 * 2**20
MAX_TEXT_LINES = 2_000_000
MAX_PAGES = 20_000
MAX_GLYPHS_ON_A_PAGE = 200_000
MAX_OBJECTS_ON_A_PAGE = 500_000
# A letter page scanned at 1,200 dpi has 135 million.
MAX_IMAGE_PIXELS = 250_000_000
# Larger sheets are rendered at a lower resolution instead of being refused.
MAX_RENDERED_PIXELS = 40_000_000


class PageRefusedError(Exception):
    """A page is past a limit. The message follows "page N" in a sentence."""


def check_page(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise PageRefusedError(f"has {count:,} {what}, and the limit is {limit:,}")
