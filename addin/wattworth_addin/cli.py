"""The `wattworth` command. Each command imports what it needs, so that --help stays quick."""

import io
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from wattworth import InputError, __version__
from wattworth.arguments import Choice
from wattworth_workbooks.results import Result

app = typer.Typer(
    help="The money questions of power projects.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)
addin = typer.Typer(help="The WW_ functions in Excel for Windows.", no_args_is_help=True)
app.add_typer(addin, name="addin")

AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON, and nothing else.")]

_FACTORS = "Value the losses by factors (money per kW, over the life)"
_ENERGY = "Or from the energy price, with --discount-rate and --years"
_RATES = "Or by rates (money per kW-year), with --discount-rate and --years"
_LIFE = "Life and running"
_FILE = "The file and the report"


def _option(name: str, text: str, panel: str, metavar: str = "NUMBER") -> Any:
    return typer.Option(name, help=text, rich_help_panel=panel, metavar=metavar)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"WattWorth {__version__}")
        raise typer.Exit


@app.callback()
def _common(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version.")
    ] = False,
) -> None:
    """Holds the options that come before a command."""


@app.command()
def new(
    kind: Annotated[str, typer.Argument(help="The kind of study: tender.")],
    file: Annotated[Path, typer.Argument(help="The .xlsx to write.")],
    method: Annotated[
        str | None,
        typer.Option(
            help="The method to open on: typed-factors, typed-rates, energy-price, pv-plant."
        ),
    ] = None,
) -> None:
    """Write a template, filled with an example."""
    from wattworth_workbooks.studies import new_template

    new_template(kind, file, method)
    print(f"Wrote {file}. Fill in its yellow cells and save it; wattworth run then reports on it.")


@app.command()
def run(
    file: Annotated[Path, typer.Argument(help="A filled template.", readable=False)],
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", help="The report. If left out, FILE-report.xlsx."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Evaluate a filled template, print the result and write a report."""
    from wattworth_workbooks.studies import run_workbook

    result = run_workbook(file)
    _deliver(result, file, output or file.with_name(f"{file.stem}-report.xlsx"), as_json)


@app.command()
def tender(
    context: typer.Context,
    bids: Annotated[
        Path,
        typer.Argument(
            help="A CSV or .xlsx with columns for name, price, no-load loss, load loss and any "
            "auxiliary loss. The headings say W or kW.",
            readable=False,
        ),
    ],
    a: Annotated[str | None, _option("--a", "No-load loss factor.", _FACTORS)] = None,
    b: Annotated[str | None, _option("--b", "Load loss factor.", _FACTORS)] = None,
    c: Annotated[str | None, _option("--c", "Auxiliary loss factor.", _FACTORS)] = None,
    energy_price: Annotated[
        str | None, _option("--energy-price", "Money per kWh. With --a, gives payback.", _ENERGY)
    ] = None,
    loading: Annotated[
        str | None, _option("--loading", "RMS load, such as 0.45. Also gives kWh lost.", _ENERGY)
    ] = None,
    escalation: Annotated[
        str | None, _option("--escalation", "Yearly rise in the energy price.", _ENERGY)
    ] = None,
    load_growth: Annotated[
        str | None, _option("--load-growth", "Yearly growth of the load.", _ENERGY)
    ] = None,
    no_load_rate: Annotated[str | None, _option("--no-load-rate", "No-load rate.", _RATES)] = None,
    load_rate: Annotated[str | None, _option("--load-rate", "Load rate.", _RATES)] = None,
    aux_rate: Annotated[str | None, _option("--aux-rate", "Auxiliary rate.", _RATES)] = None,
    basis: Annotated[
        str | None,
        _option("--basis", "present_worth (default), one_year or undiscounted.", _RATES, "WORD"),
    ] = None,
    discount_rate: Annotated[
        str | None, _option("--discount-rate", "Such as 0.08 or 8%.", _LIFE)
    ] = None,
    years: Annotated[str | None, _option("--years", "The life.", _LIFE)] = None,
    hours: Annotated[
        str | None, _option("--hours", "Hours energised a year (default 8760).", _LIFE)
    ] = None,
    cooling_share: Annotated[
        str | None, _option("--cooling-share", "Share of them with cooling on (default 1).", _LIFE)
    ] = None,
    rating_kva: Annotated[
        str | None, _option("--rating-kva", "Sharpens the check for W given as kW.", _FILE)
    ] = None,
    loss_unit: Annotated[
        str | None, _option("--loss-unit", "W or kW, if the headings do not say.", _FILE, "UNIT")
    ] = None,
    decimal_mark: Annotated[
        str | None, _option("--decimal-mark", "point or comma, if unclear.", _FILE, "WORD")
    ] = None,
    encoding: Annotated[
        str | None, _option("--encoding", "A CSV's code page, such as cp1250.", _FILE, "NAME")
    ] = None,
    sheet: Annotated[
        str | None, _option("--sheet", "The sheet, if several hold bids.", _FILE, "NAME")
    ] = None,
    title: Annotated[str | None, _option("--title", "The tender's name.", _FILE, "TEXT")] = None,
    currency: Annotated[str | None, _option("--currency", "Such as EUR.", _FILE, "TEXT")] = None,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", help="Also write this report (.xlsx).")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Rank a list of transformer bids by total ownership cost."""
    from wattworth_workbooks.tender.listed import OPTIONS, run_bid_list

    given = {option: context.params[option[2:].replace("-", "_")] for option in OPTIONS}
    marks = {"point": ".", "comma": ","}
    if decimal_mark is not None:
        decimal_mark = marks[Choice("", tuple(marks)).check("--decimal-mark", decimal_mark)]
    result = run_bid_list(
        bids,
        {option: text for option, text in given.items() if text is not None},
        sheet_name=sheet,
        decimal_mark=decimal_mark,
        encoding=encoding,
    )
    _deliver(result, bids, output, as_json)


@addin.command()
def build(
    output: Annotated[Path, typer.Option("-o", "--output", help="The .xlam to write.")],
) -> None:
    """Write the add-in to a file. It is tied to this Python, on this computer."""
    from wattworth_addin.excel.binding import current_binding
    from wattworth_addin.excel.build import build_addin

    binding = current_binding()
    build_addin(output, binding)
    print(f"Wrote {output}. It runs {binding.python}, and only in Excel for Windows.")


@addin.command()
def install() -> None:
    """Put the add-in into Excel's start folder, tied to this Python."""
    from wattworth_addin.excel import install as installation

    print(f"Installed {installation.install()}.")
    print("Restart Excel, and try =WW_A_FACTOR(0.055, 6.5%, 30). It should give 6291.67.")


@addin.command()
def remove() -> None:
    """Take the add-in out of Excel's start folder."""
    from wattworth_addin.excel import install as installation

    print("Removed the add-in." if installation.remove() else "The add-in was not installed.")


def _deliver(result: Result, source: Path, report: Path | None, as_json: bool) -> None:
    from wattworth_addin.console import print_json, print_result
    from wattworth_workbooks.writing.report import save_report

    if report is not None:
        save_report(result, report, source)
    if as_json:
        print_json(result)
        return
    print_result(result)
    if report is not None:
        print(f"\nWrote the report {report}")


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A Windows pipe cannot carry every name.
            stream.reconfigure(errors="backslashreplace")
    try:
        # On Windows, typer would otherwise expand *, ~ and %NAME% in what the user typed.
        app(prog_name="wattworth", windows_expand_args=False)
    except (InputError, OSError) as error:  # The second, for a path that the system rejects.
        print(error, file=sys.stderr)
        sys.exit(2)
