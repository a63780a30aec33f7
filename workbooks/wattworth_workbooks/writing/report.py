"""A report: a new workbook of plain values, which needs no add-in."""

import datetime
from collections.abc import Sequence
from pathlib import Path

from wattworth import __version__
from wattworth_workbooks.faults import FileError
from wattworth_workbooks.reading.files import LockedError, read_book
from wattworth_workbooks.results import Result, Table, shown
from wattworth_workbooks.saving import require_suffix, save
from wattworth_workbooks.writing.charts import stacked_bars
from wattworth_workbooks.writing.page import LINE, Page, Workbook, lines_needed

REPORT_MARK = "WattWorth report"
"""The document property by which a report is known."""

_MOST_BARS = 30
_WIDEST_TEXT = 52


def save_report(result: Result, target: Path, source: Path) -> None:
    """Write the report on `source`. It replaces only an earlier report that no one has edited."""
    require_suffix(target, ".xlsx")
    if target.is_file():
        if target.samefile(source):
            raise FileError(str(target), ["this is the input. Give the report another name."])
        if not _is_untouched_report(target):
            why = (
                "this file exists, and is not a report as WattWorth wrote it. "
                "Choose another name with -o, or delete it first."
            )
            raise FileError(str(target), [why])
    save(report_content(result, source.name), target)


def report_content(result: Result, source_name: str) -> bytes:
    workbook = Workbook(result.title)
    workbook.book.set_custom_property(REPORT_MARK, __version__)
    made = f"Made from {source_name} by WattWorth {__version__} on {datetime.date.today()}."

    page = Page(workbook, "Result", _widths(result.tables))
    page.paragraph(result.title, "title")
    page.paragraph(f"{result.subtitle} {made}".strip(), "note")
    page.paragraph(result.decision, "decision")
    page.section("Warnings")
    for warning in result.warnings:
        page.paragraph(warning, "warning")
    if not result.warnings:
        page.paragraph("None.", "note")
    for table in result.tables:
        _write_table(page, table)
    page.paginate()

    for table in result.inputs:
        page = Page(workbook, table.title, _widths([table]))
        _write_table(page, table)

    page = Page(workbook, "Method", [55, 55])  # LibreOffice does not scale a lone column to fit.
    page.paragraph("Method", "title")
    for heading, text in [*result.method, ("This report", made)]:
        page.section(heading)
        page.paragraph(text)
    return workbook.close()


def _is_untouched_report(path: Path) -> bool:
    if path.stat().st_size == 0:
        return True
    try:
        book = read_book(path)
    except LockedError:
        raise
    except FileError:
        return False
    return REPORT_MARK in book.properties and not book.saved_again


def _widths(tables: Sequence[Table]) -> list[float]:
    """Wide enough that no number shows as ####. Text wraps."""
    widths = [0.0] * max(len(table.columns) for table in tables)
    for table in tables:
        for index, column in enumerate(table.columns):
            words = [*column.heading.split(), *(shown(v, column.style) for v in column.values)]
            needed = min(1.05 * max(map(len, words)) + 4, _WIDEST_TEXT)
            widths[index] = max(widths[index], needed, 12)
    stretch = max(1.0, 100 / sum(widths))
    return [width * stretch for width in widths]


def _write_table(page: Page, table: Table) -> None:
    page.keep_together(page.row, 3 + min(table.length, 8))
    page.section(table.title)
    heading_row = page.row
    headings = [column.heading for column in table.columns]
    page.headings(
        [(column.heading, column.style) for column in table.columns], _lines(page, headings)
    )
    for index in range(table.length):
        row = [(column.values[index], column.style) for column in table.columns]
        emphasis = "highlight" if index in table.highlighted else ""
        for position, (value, style) in enumerate(row):
            wrap = "wrap" if isinstance(value, str) else ""
            page.put(position, value, f"ruled {style} {wrap} {emphasis}")
        page.next_row(_lines(page, [shown(*cell) for cell in row]) * LINE + 2)
    if table.note:
        page.paragraph(table.note, "note")
    if chart := table.chart:
        more = f": the first {_MOST_BARS} of {table.length}" if table.length > _MOST_BARS else ""
        stacked_bars(
            page,
            title=chart.title + more,
            category_axis=chart.categories,
            value_axis=chart.axis,
            heading_row=heading_row,
            bars=min(table.length, _MOST_BARS),
            categories=headings.index(chart.categories),
            parts=[headings.index(part) for part in chart.parts],
        )


def _lines(page: Page, texts: Sequence[str]) -> int:
    return max(lines_needed(text, width) for text, width in zip(texts, page.widths, strict=False))
