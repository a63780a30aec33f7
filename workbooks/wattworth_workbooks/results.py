"""What a study found, in a form that the console, JSON and a report can each present."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

NumberStyle = Literal["text", "whole", "money", "decimal", "per_cent", "as_given"]


@dataclass(frozen=True)
class Column:
    heading: str
    values: Sequence[float | str]
    """Words may stand among numbers, such as "never"."""
    style: NumberStyle = "text"
    in_brief: bool = True
    """Shown where there is room for only a few columns."""


@dataclass(frozen=True)
class StackedBars:
    """A chart of some of a table's columns, named by their headings."""

    title: str
    categories: str
    parts: Sequence[str]
    axis: str


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    note: str = ""
    highlighted: Sequence[int] = ()
    """Rows, counted from 0."""
    chart: StackedBars | None = None

    @property
    def length(self) -> int:
        return len(self.columns[0].values)


@dataclass(frozen=True)
class Result:
    title: str
    subtitle: str
    decision: str
    warnings: Sequence[str]
    tables: Sequence[Table]
    inputs: Sequence[Table]
    method: Sequence[tuple[str, str]]
    """Paragraphs, each under its heading."""
    data: Mapping[str, object]
    """For JSON. A released key keeps its name and its meaning."""


def shown(value: float | str, style: NumberStyle) -> str:
    """A value as text, the way that a report's cell shows it."""
    if isinstance(value, str):
        return value
    patterns = {"whole": ",.0f", "money": ",.2f", "decimal": ",.1f", "per_cent": ".2%"}
    return format(value, patterns.get(style, ",.12g"))
