"""Findings, as an analyst reads them on a terminal."""

from collections.abc import Iterable
from itertools import groupby

from catalog.review.queue import Waiting
from tariffbook.cli.output import echo, one_line, print_wrapped, say, styled
from tariffs.schema import Finding


def print_explanation(finding: Finding, *, indent: int) -> None:
    print_wrapped(finding.message, indent=indent)
    if finding.source:
        print_wrapped(f'"{finding.source.quote}"', "Words: ", indent=indent)
    print_wrapped(finding.action, "To do: ", indent=indent)


def print_finding(item: Waiting) -> None:
    finding = item.finding
    echo(
        f"  {styled(finding.id, 'yellow', bold=True)}  {one_line(f'{finding.code}, {item.place}')}"
    )
    print_explanation(finding, indent=12)


def print_queue(items: Iterable[Waiting]) -> None:
    for subject, waiting in groupby(items, key=lambda item: item.subject):
        say(subject if "@" in subject else f"Filing {subject}", bold=True)
        for item in waiting:
            print_finding(item)
        say()
