"""`tariffbook inspect`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tariffbook.cli.intake import options
from tariffbook.cli.options import DEFAULT_CATALOG, CatalogOption, JsonOption
from tariffbook.cli.output import print_json, warn
from tariffs.errors import TariffError

if TYPE_CHECKING:
    from extract.hints import Hints
    from extract.sheets import Found
    from ingest.document import Document

COLOURS = {"price": "#15803d", "informational": "#2563eb", "finding": "#dc2626"}


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A PDF, text or Markdown file.")],
    sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="Only this code or ref, such as SGS@76.")
    ] = None,
    page: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Only what is on this page of a PDF.")
    ] = None,
    image: Annotated[
        Path | None,
        typer.Option(
            metavar="PNG",
            help="Write the page as an image with its amounts boxed: prices green, informational"
            " figures blue, findings red. Without --page, the first page that has an amount.",
        ),
    ] = None,
    utility: options.UtilityOption = None,
    schedule: options.ScheduleOption = None,
    effective: options.EffectiveOption = None,
    catalog: CatalogOption = DEFAULT_CATALOG,
    as_json: JsonOption = False,
) -> None:
    """Show what is read from a file: its sheets, their outlines, and each amount's outcome.

    Nothing is stored. A catalogue, if there is one, supplies utility files and earlier versions.

    Example: tariffbook inspect fixtures/sample-filing.pdf --page 2 --image page.png
    """
    from extract.hints import Hints
    from extract.inspection import inspect_sheets
    from ingest.render import render_page
    from tariffbook.cli.views.inspection import print_findings, print_sheet, print_summary

    hints = Hints(utility, schedule, effective)
    if image and image.suffix.lower() != ".png":
        raise typer.BadParameter("give a file name that ends in .png.", param_hint="--image")
    data, document = _read(file)
    if (page or image) and document.medium == "text":
        raise TariffError(f"{file.name} is text and has no pages. Leave out --page and --image.")
    if page and page > len(document.pages):
        raise TariffError(f"{file.name} has no page {page}. Choose 1 to {len(document.pages)}.")
    found = _find(document, hints, catalog)
    sheets = inspect_sheets(found, sheet, page)
    if sheet and found.sheets and not sheets:
        codes = ", ".join(dict.fromkeys(each.identity.code for each in found.sheets))
        where = f"Page {page} of {file.name}" if page else file.name
        raise TariffError(f"{where} has no sheet {sheet}. The file's codes are {codes}.")
    if image:
        amounts = [amount for seen in sheets for amount in seen.amounts(page)]
        shown = page or min((amount.source.page or 1 for amount in amounts), default=1)
        # A figure on both sides of a redline is boxed once, and as a finding if either is one.
        boxes = {
            amount.source.box: COLOURS[amount.outcome]
            for amount in sorted(amounts, key=lambda amount: amount.outcome == "finding")
            if amount.source.box and amount.source.page == shown
        }
        image.write_bytes(render_page(data, shown, boxes.items(), name=file.name))
        warn(f"Wrote page {shown} to {image}: prices green, informational blue, findings red.")
    if as_json:
        print_json(
            {
                "file": file.name,
                "sha256": document.sha256,
                "sheets": [seen.to_json(page) for seen in sheets],
                "findings": [{"id": finding.id, **dict(finding)} for finding in found.findings],
            }
        )
        return
    for seen in sheets:
        print_sheet(seen, page)
    print_summary(f"{file.name}, page {page}" if page else file.name, sheets)
    print_findings("About the filing", found.findings)


def _read(file: Path) -> tuple[bytes, "Document"]:
    from ingest.limits import MAX_BYTES
    from ingest.read import read_document
    from tariffbook.cli.intake.progress import Bars
    from tariffbook.intake.workers.process import Beat

    if not file.is_file():
        raise TariffError(f"{file} is not a file. Give the path of one PDF or text file.")
    if file.stat().st_size > MAX_BYTES:
        raise TariffError(f"{file} is over the limit of {MAX_BYTES // 2**20:,} MB. Split it.")
    data, bars = file.read_bytes(), Bars()

    def progress(done: int, total: int) -> None:
        bars.show(0, file.name, Beat("reading", done, total))

    try:
        return data, read_document(data, file.name, progress=progress)
    finally:
        bars.close()


def _find(document: "Document", hints: "Hints", folder: Path) -> "Found":
    from catalog.store import Catalog
    from extract.sheets import find_sheets
    from extract.utilities import load_utilities

    previous = Catalog.open(folder).snapshot().get if (folder / ".git").exists() else None
    return find_sheets(document, hints, load_utilities(folder / "utilities"), previous)
