"""The tender template's arithmetic, in formulas that Excel 2010 and LibreOffice know.

Bids are fetched by position from named ranges, so inserting or deleting rows on the
Bids sheet leaves these formulas right.
"""

from collections.abc import Sequence

from xlsxwriter.utility import xl_rowcol_to_cell

from wattworth.arguments import Quantity
from wattworth.quantities import HOURS_A_YEAR, YEARS
from wattworth.transformers.ranking import TIE
from wattworth_workbooks.tender import bids
from wattworth_workbooks.tender import inputs as i
from wattworth_workbooks.tender.presentation import HEADINGS
from wattworth_workbooks.writing.page import Formula, Page
from wattworth_workbooks.writing.template import Template, first_that_holds, within_limits

ROOM = 50


def method_is(*names: str) -> str:
    """A formula that is true while one of these methods is chosen."""
    tests = [f'{i.METHOD.key}="{name}"' for name in names]
    if not tests:
        return "FALSE"
    return tests[0] if len(tests) == 1 else f"OR({','.join(tests)})"


_LOSSES = ("no_load", "load", "aux")
_IS_FACTORS, _IS_RATES, _IS_ENERGY, _IS_PV = map(
    method_is, (i.TYPED_FACTORS, i.TYPED_RATES, i.FROM_ENERGY_PRICE, i.PV_PLANT)
)
_NOT_READY = ("input_faults>0", '""')
_NO_YEARS = (f"OR(input_faults>0,{_IS_FACTORS})", '""')


def draw_factors(template: Template) -> Page:
    page = template.page("Factors", (58, 20, 20, 20))
    page.paragraph("Working: the loss factors", "title")
    page.paragraph("Calculated from Inputs. There is nothing to fill in here.", "note")

    def line(label: str, cells: dict[str, object], style: str) -> None:
        page.put(0, label, "ruled text")
        for column, (name, content) in enumerate(cells.items(), 1):
            template.name(name, page, column)
            formula = Formula(content) if isinstance(content, str) else content
            page.put(column, formula, f"ruled {style}")
        page.next_row()

    def per_loss(label: str, name: str, contents: Sequence[object], style: str) -> None:
        names = [f"{name}_{loss}" for loss in _LOSSES]
        line(label, dict(zip(names, contents, strict=True)), style)

    page.headings([("For one kW of loss", "text"), *((f.label, "money") for f in i.BID_LOSSES)])
    per_loss("Energy lost in year 1 (kWh)", "kwh", _kwh_formulas(), "money")
    per_loss("The rate (money per kW-year)", "rate", _rate_formulas(), "money")
    per_loss("× the years' worth that counts", "worth", _worth_formulas(), "fine")
    typed = ("typed_a", "typed_b", "N(typed_c)")
    factors = [
        first_that_holds([_NOT_READY, (_IS_FACTORS, given)], f"rate_{loss}*worth_{loss}")
        for loss, given in zip(_LOSSES, typed, strict=True)
    ]
    per_loss(
        "= the factors A, B and C (money per kW, over the life)", "factor", factors, "money bold"
    )

    page.section("Counts")
    for label, name, formula in _counts():
        line(label, {name: formula}, "as_given")

    page.section("The cheapest bid")
    line("Price", {"lowest_price": "MIN(work_price)"}, "money")
    line("Cost of its losses in year 1", {"cheapest_cost": "MIN(work_cheapest)"}, "money")

    page.section("Constants")
    line("Hours in a year", {"hours_in_year": HOURS_A_YEAR}, "as_given")
    line("W in a kW", {"w_per_kw": 1 / i.KW_PER_UNIT["W"]}, "as_given")
    line("Totals this close, relative to their size, tie", {"tie_share": TIE}, "as_given")
    page.section("Tests of a bid's figures")
    line(
        "A loss is at most this share of the rating",
        {"most_of_rating": bids.MOST_OF_RATING},
        "per_cent",
    )
    per_loss("With no rating, it looks like W from (kW)", "largest", bids.LARGEST_KW, "as_given")
    per_loss("... or from (kW)", "least_w", bids.LEAST_W, "as_given")
    line(
        "... if it costs this many times the price",
        {"most_times_price": bids.MOST_TIMES_PRICE},
        "as_given",
    )
    line(
        "The smallest no-load loss (kW)", {"smallest_no_load": bids.SMALLEST_NO_LOAD_KW}, "as_given"
    )
    line(
        "Confirm a figure below this share of the median",
        {"low_share": bids.LOW_SHARE_OF_MEDIAN},
        "per_cent",
    )
    return page


def _kwh_formulas() -> list[str]:
    generating = "hours_in_year*generating_share"
    return [
        first_that_holds([_NOT_READY, (_IS_PV, pv), ("ISNUMBER(rms_loading)", other)], '""')
        for pv, other in (
            ("hours_in_year*availability", "hours_energised"),
            (f"{generating}*loss_load_factor*peak_squared", "hours_energised*rms_loading^2"),
            (f"{generating}*cooling_share", "hours_energised*cooling_share"),
        )
    ]


def _rate_formulas() -> list[str]:
    round_the_clock = "(plant_lcoe*generating_share+import_price*(1-generating_share))"
    pv = (
        f"N(demand_charge)+kwh_no_load*{round_the_clock}",
        "kwh_load*plant_lcoe",
        "kwh_aux*plant_lcoe",
    )
    typed = ("no_load_rate", "load_rate", "N(aux_rate)")
    return [
        first_that_holds(
            [
                _NOT_READY,
                (_IS_RATES, typed[index]),
                (_IS_PV, pv[index]),
                (f"AND(ISNUMBER(kwh_{loss}),ISNUMBER(energy_price))", f"kwh_{loss}*energy_price"),
            ],
            '""',
        )
        for index, loss in enumerate(_LOSSES)
    ]


def _worth_formulas() -> list[str]:
    return [
        first_that_holds(
            [
                _NO_YEARS,
                (_IS_ENERGY, f"SUM({column})"),
                (f'loss_basis="{i.ONE_YEAR}"', "1"),
                (f'loss_basis="{i.UNDISCOUNTED}"', "life_years"),
            ],
            "SUM(year_discount)",
        )
        for column in ("year_no_load", "year_load", "year_no_load")
    ]


def _counts() -> list[tuple[str, str, str]]:
    numbers_on_sheet = "+".join(f"COUNT(Bids!${c}:${c})" for c in "BCDE")
    numbers_fetched = "COUNT(work_price,work_no_load,work_load,work_aux)"
    ragged = ",".join(f"ROWS(bid_name)<>ROWS({field.key})" for field in i.BID_COLUMNS[1:])
    return [
        ("Inputs to fix", "input_faults", 'SUMPRODUCT(--(LEFT(input_checks,3)="Fix"))'),
        ("Bids to fix", "bid_faults", 'SUMPRODUCT(--(LEFT(work_check,3)="Fix"))'),
        ("Bids to confirm", "doubt_count", 'SUMPRODUCT(--(LEFT(work_check,7)="Confirm"))'),
        (
            "Figures out of place on Bids",
            "stray_count",
            f"IFERROR({numbers_on_sheet}-{numbers_fetched}+IF(OR({ragged}),1,0),1)",
        ),
        (
            "Bids ranked",
            "ranked_count",
            'IF(input_faults+bid_faults+stray_count>0,0,SUMPRODUCT(--(work_check<>"")))',
        ),
        (
            "Currency, for headings",
            "in_currency",
            'IFERROR(IF(TRIM(currency_name&"")="",""," ("&TRIM(currency_name&"")&")"),"")',
        ),
    ]


def draw_years(template: Template) -> None:
    def growing(formula: str) -> str:
        return f'IF(AND({_IS_ENERGY},ISNUMBER({{discount}})),{formula},"")'

    discount = first_that_holds(
        [_NO_YEARS, ("{year}>life_years", '""')], "1/(1+discount_rate)^{year}"
    )
    columns = (
        ("year", "Year", "whole", None),
        ("discount", "Discount factor", "fine", discount),
        (
            "price",
            "Energy price, against year 1",
            "fine",
            growing("(1+N(price_escalation))^({year}-1)"),
        ),
        ("growth", "Loading, against year 1", "fine", growing("(1+N(load_growth))^({year}-1)")),
        ("no_load", "Worth of no-load loss", "fine", growing("{discount}*{price}")),
        ("load", "Worth of load loss", "fine", growing("{no_load}*{growth}^2")),
    )
    page = template.page("Years", [10] + [20] * (len(columns) - 1))
    page.paragraph("Working: year by year", "title")
    page.paragraph(
        "Each year counts at its end, and year 1 is not escalated. The last four columns serve "
        "the method Energy price.",
        "note",
    )
    _draw_columns(template, page, "year", columns, int(YEARS.high))


def draw_bid_working(template: Template) -> None:
    def fetched(key: str, scale: str = "") -> str:
        cell = f"INDEX({key},{{n}})"
        cases = [(f"{{n}}>ROWS({key})", '""'), (f"ISNUMBER({cell})", cell + scale)]
        found = first_that_holds(cases, f'TRIM({cell}&"")')
        return f'IFERROR({found},"?")'

    def ranked(formula: str) -> str:
        return f'IF(OR(ranked_count=0,{{check}}=""),"",{formula})'

    def over_losses(name: str) -> str:
        total = "+".join(f"{name}_{loss}*N({{{loss}}})" for loss in _LOSSES)
        return ranked(f'IF(ISNUMBER({name}_no_load),{total},"")')

    payback = first_that_holds(
        [
            ('{yearly_cost}=""', '""'),
            (
                "AND({price}=lowest_price,{yearly_cost}<=cheapest_cost*(1+tie_share))",
                '"cheapest"',
            ),
            (
                "{yearly_cost}<cheapest_cost*(1-tie_share)",
                "({price}-lowest_price)/(cheapest_cost-{yearly_cost})",
            ),
        ],
        '"never"',
    )
    in_kw = '/IF(loss_unit="W",w_per_kw,1)'
    columns = (
        ("n", "Row", "whole", None),
        ("name", "Bidder", "text", 'IFERROR(TRIM(INDEX(bid_name,{n})&""),"")'),
        ("price", "Price", "money", fetched("bid_price")),
        *(
            (loss, f"{field.label} (kW)", "fine", fetched(field.key, in_kw))
            for loss, field in zip(_LOSSES, i.BID_LOSSES, strict=True)
        ),
        ("check", "Check", "text", _bid_check()),
        *(
            (
                f"{loss}_cost",
                HEADINGS[f"{loss}_cost"],
                "money",
                ranked(f"factor_{loss}*N({{{loss}}})"),
            )
            for loss in _LOSSES
        ),
        ("toc", HEADINGS["toc"], "money", ranked("{price}+{no_load_cost}+{load_cost}+{aux_cost}")),
        (
            "rank",
            "Rank",
            "whole",
            ranked("1+SUMPRODUCT(--(work_toc<{toc}*(1-tie_share)))"),
        ),
        (
            "order",
            "Place in the list",
            "whole",
            ranked("{rank}+SUMPRODUCT((work_rank={rank})*(work_n<{n}))"),
        ),
        ("margin", HEADINGS["margin"], "money", ranked("IF({rank}=1,0,{toc}-MIN(work_toc))")),
        ("yearly_kwh", HEADINGS["yearly_kwh"], "whole", over_losses("kwh")),
        ("yearly_cost", "Cost of losses in year 1", "money", over_losses("rate")),
        (
            "cheapest",
            "The same, if at the lowest price",
            "money",
            'IF({price}=lowest_price,{yearly_cost},"")',
        ),
        ("payback_years", HEADINGS["payback_years"], "decimal", payback),
        (
            "winners",
            "Winners so far",
            "text",
            'IF({n}=1,"",{above})&IF({rank}=1,IF({order}=1,""," and ")&{name},"")',
        ),
    )
    widths = [
        30 if style == "text" else 19 if style == "money" else 12 for _, _, style, _ in columns
    ]
    page = template.page("Working", widths)
    page.paragraph("Working: bid by bid", "title")
    page.paragraph("Calculated from Bids and Factors. There is nothing to fill in here.", "note")
    _draw_columns(template, page, "work", columns, ROOM)
    page.sheet.set_landscape()


def _bid_check() -> str:
    cases = [
        ('{name}&{price}&{no_load}&{load}&{aux}=""', '""'),
        ('{name}=""', '"Fix: name the bidder"'),
        ("SUMPRODUCT(--(UPPER(work_name)=UPPER({name})))>1", '"Fix: this name is used twice"'),
    ]
    for key, field in zip(("price", *_LOSSES), i.BID_COLUMNS[1:], strict=True):
        assert isinstance(field.kind, Quantity)
        bad = f"NOT({within_limits(f'{{{key}}}', field.kind)})"
        if field is i.BID_AUX:
            bad = f'AND({bad},OR({{aux}}<>"",COUNT(work_aux)>0))'
        cases.append((bad, f'"Fix: {field.label.lower()} must be a number, {field.kind.limits}"'))
    cases.append(
        ("{no_load}<smallest_no_load", '"Fix: no-load loss is too small. Is its unit right?"')
    )
    for loss, field in zip(_LOSSES, i.BID_LOSSES, strict=True):
        kw = f"N({{{loss}}})"
        costly = f"AND({kw}>=least_w_{loss},{kw}*N(factor_{loss})>most_times_price*{{price}})"
        cases.append(
            (
                f"IF(ISNUMBER(rating_kva),{kw}>most_of_rating*rating_kva,"
                f"OR({kw}>=largest_{loss},{costly}))",
                f'"Fix: {field.label.lower()} looks like W. If not, give the rating"',
            )
        )
    low = ",".join(f"{{{key}}}<low_share*MEDIAN(work_{key})" for key in ("price", *_LOSSES[:2]))
    cases.append((f"OR({low})", '"Confirm: a figure is far below the other bids"'))
    return first_that_holds(cases, '"OK"')


def _draw_columns(
    template: Template,
    page: Page,
    prefix: str,
    columns: Sequence[tuple[str, str, str, str | None]],
    rows: int,
) -> None:
    """A table of (key, heading, style, formula), one formula down each column.

    In a formula, {key} is that column's cell in the same row, and {above} the cell above.
    A column with no formula numbers the rows.
    """
    page.headings([(heading, style) for _, heading, style, _ in columns], lines=2)
    page.sheet.freeze_panes(page.row, 0)
    page.sheet.repeat_rows(page.row - 1)
    for column, (key, *_) in enumerate(columns):
        template.name(f"{prefix}_{key}", page, column, rows)
    for number in range(1, rows + 1):
        cells = {key: xl_rowcol_to_cell(page.row, at) for at, (key, *_) in enumerate(columns)}
        for column, (_, _, style, formula) in enumerate(columns):
            above = xl_rowcol_to_cell(page.row - 1, column)
            content = number if formula is None else Formula(formula.format(above=above, **cells))
            page.put(column, content, f"ruled {style} shrink")
        page.next_row()
