"""Native charts, which stay editable in Excel."""

import math
from collections.abc import Sequence

from wattworth_workbooks.writing.page import GREY, LINE, NAVY, RULE, Page

# Distinct in grey print and to colour-blind readers.
_COLOURS = (NAVY, "#E69F00", "#56B4E9", "#009E73", "#CC79A7")


def stacked_bars(
    page: Page,
    *,
    title: str,
    category_axis: str,
    value_axis: str,
    heading_row: int,
    bars: int,
    categories: int,
    parts: Sequence[int],
) -> None:
    """Chart the first `bars` rows of a table on the same page, at the page's current row.

    `categories` and `parts` are the table's columns.
    """
    chart = page.workbook.book.add_chart({"type": "bar", "subtype": "stacked"})
    first, last = heading_row + 1, heading_row + bars
    for index, column in enumerate(parts):
        chart.add_series(
            {
                "name": [page.name, heading_row, column],
                "categories": [page.name, first, categories, last, categories],
                "values": [page.name, first, column, last, column],
                "fill": {"color": _COLOURS[index % len(_COLOURS)]},
                "gap": 45,
            }
        )
    plain = {
        "name_font": {"bold": False, "color": GREY},
        "line": {"color": RULE},
        "major_tick_mark": "none",
    }
    chart.set_title({"name": title, "name_font": {"size": 12, "color": NAVY}})
    chart.set_x_axis(
        {
            "name": value_axis,
            "min": 0,
            "num_format": "#,##0",
            "major_gridlines": {"visible": True, "line": {"color": RULE}},
            **plain,
        }
    )
    # Reversed, so that the table's first row is on top; the values' axis then crosses at the end.
    chart.set_y_axis(
        {"name": category_axis, "reverse": True, "crossing": "max", "interval_unit": 1, **plain}
    )
    chart.set_legend({"position": "bottom"})
    chart.set_chartarea({"border": {"color": RULE}})
    rows = chart_rows(bars)
    page.keep_together(page.row, rows)
    chart.set_size({"width": page.pixels_wide - 12, "height": rows * LINE * 4 / 3 - 8})
    page.sheet.insert_chart(page.row, 0, chart, {"description": title, "y_offset": 4})
    for _ in range(rows):
        page.next_row(LINE)


def chart_rows(bars: int) -> int:
    """The rows of a sheet that a chart of so many bars covers."""
    return 8 + max(6, math.ceil(1.1 * bars))
