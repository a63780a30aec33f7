"""The tender template's sheets that people fill in and read. `working` holds the arithmetic."""

from wattworth.arguments import Choice
from wattworth_workbooks.fields import Field, Value
from wattworth_workbooks.tender import inputs as i
from wattworth_workbooks.tender.methods import ALWAYS_OPTIONAL, ALWAYS_REQUIRED, METHODS
from wattworth_workbooks.tender.presentation import CHART_TITLE, HEADINGS, PAYBACK_NOTE, TITLE
from wattworth_workbooks.tender.working import (
    ROOM,
    draw_bid_working,
    draw_factors,
    draw_years,
    method_is,
)
from wattworth_workbooks.writing.charts import chart_rows, stacked_bars
from wattworth_workbooks.writing.page import BAD, GOOD, LINE, RULED, STYLES, Formula, Page
from wattworth_workbooks.writing.template import (
    INPUT_WIDTHS,
    Template,
    first_that_holds,
    input_style,
    validate,
    with_stored_values,
)

FORMAT_VERSION = 1

_BARS = 10
_CAUTION = {"bg_color": STYLES["warning"]["bg_color"]}
_RANKING = (
    ("rank", "whole", 6),
    ("name", "text", 26),
    ("price", "money", 15),
    ("no_load_cost", "money", 15),
    ("load_cost", "money", 15),
    ("aux_cost", "money", 14),
    ("toc", "money", 16),
    ("margin", "money", 14),
    ("yearly_kwh", "whole", 11),
    ("payback_years", "decimal", 10),
)


def tender_template(method: str | None = None) -> bytes:
    values: dict[str, Value | None] = {field.key: field.example for field in i.FIELDS}
    if method is not None:
        values[i.METHOD.key] = Choice("", tuple(METHODS)).check("--method", method)

    def draw(template: Template) -> None:
        _draw_inputs(template, values)
        _draw_bids(template)
        _draw_award(template)
        template.identify(draw_factors(template), 1, "tender", FORMAT_VERSION)
        draw_years(template)
        draw_bid_working(template)

    return with_stored_values(TITLE, draw)


def _draw_inputs(template: Template, values: dict[str, Value | None]) -> None:
    def used(field: Field) -> str | None:
        names = [name for name, m in METHODS.items() if field in (*m.required, *m.optional)]
        return None if field in (*ALWAYS_REQUIRED, *ALWAYS_OPTIONAL) else method_is(*names)

    def required(field: Field) -> str:
        names = [name for name, method in METHODS.items() if field in method.required]
        sometimes_optional = any(field in method.optional for method in METHODS.values())
        if field in ALWAYS_REQUIRED or (names and not sometimes_optional):
            return "TRUE"
        return method_is(*names)

    page = template.page("Inputs", INPUT_WIDTHS)
    page.paragraph(TITLE, "title")
    page.paragraph(
        "Finds the bid that costs least over its life: its price plus the value of its losses. "
        "Fill in the yellow cells here and on Bids, then read Award. No add-in is needed. "
        "The example's bids and rates are from Lazari and Charalambous (2015), with an "
        "illustrative loading: replace them all.",
        "note",
    )
    _decision(page, Formula("award_sentence"))
    template.inputs(page, i.SECTIONS, values, used, required)
    page.sheet.fit_to_pages(1, 1)


def _draw_bids(template: Template) -> None:
    page = template.page("Bids", (36, 21, 17, 17, 17, 52))
    page.paragraph("Bids", "title")
    page.paragraph(
        f"One bid a row, up to {ROOM}, with its guaranteed losses. Choose W or kW on Inputs. "
        "Leave the auxiliary loss blank for all bids, or fill it in for all.",
        "note",
    )
    _decision(page, Formula("award_sentence"))
    page.headings(
        [
            (i.BID_NAME.label, "text"),
            (Formula(f'"{i.BID_PRICE.label}"&in_currency'), "money"),
            *((Formula(f'"{f.label} ("&{i.LOSS_UNIT.key}&")"'), "money") for f in i.BID_LOSSES),
            ("Check", "text"),
        ],
        lines=2,
    )
    top = page.row
    page.sheet.freeze_panes(top, 0)
    for column, field in enumerate(i.BID_COLUMNS):
        template.name(field.key, page, column, ROOM)
        validate(page, field, column, ROOM)
    check = Formula(f'IFERROR(INDEX(work_check,ROW()-ROW($F${top})),"")')
    for number in range(ROOM):
        for column, field in enumerate(i.BID_COLUMNS):
            example = i.EXAMPLE_BIDS[number][column] if number < len(i.EXAMPLE_BIDS) else None
            page.put(column, example, input_style(field))
        page.put(5, check, "ruled text")
        page.next_row(LINE + 2)
    checks = (top, 5, page.row - 1, 5)
    page.highlight(checks, f'LEFT($F{top + 1},3)="Fix"', BAD)
    page.highlight(checks, f'LEFT($F{top + 1},7)="Confirm"', _CAUTION)
    page.sheet.fit_to_pages(1, 1)


def _draw_award(template: Template) -> None:
    page = template.page("Award", [width for *_, width in _RANKING])
    page.paragraph(TITLE, "title")
    page.paragraph(Formula(f'{i.TITLE.key}&""'), "section", lines=1)
    template.name("award_sentence", page, 0)
    _decision(page, Formula(_sentence()))
    page.paragraph(Formula(_summary_of_factors()), lines=2)
    caution = '" bid(s) have a figure far below the others: see Check on Bids before any award."'
    page.highlight((page.row, 0, page.row, 0), f'$A${page.row + 1}<>""', _CAUTION)
    page.paragraph(Formula(f'IF(doubt_count=0,"",doubt_count&{caution})'), lines=1)

    for first, last, label in ((0, 2, "Prepared by"), (3, 5, "Checked by"), (6, 9, "Approved by")):
        page.span(first, last, f"{label} (name, date)", "note signature")
    page.next_row(3 * LINE)
    page.next_row(LINE)

    chart_row = page.row
    page.row += chart_rows(_BARS)
    page.section(Formula('"Ranking"&in_currency'))
    page.paragraph(PAYBACK_NOTE, "note")
    heading_row = page.row
    page.headings([(HEADINGS[key], style) for key, style, _ in _RANKING], lines=2)
    top = page.row
    for column, (key, _, _) in enumerate(_RANKING):
        template.name(f"award_{key}", page, column, ROOM)
    place = f"ROW()-ROW($A${top})"
    for _ in range(ROOM):
        for column, (key, style, _) in enumerate(_RANKING):
            found = f"INDEX(work_{key},MATCH({place},work_order,0))"
            page.put(column, Formula(f'IF({place}>ranked_count,"",{found})'), f"{style} shrink")
        page.next_row(LINE - 1)
    table = (top, 0, page.row - 1, len(_RANKING) - 1)
    page.highlight(table, f"$A{top + 1}=1", {"bold": True, **GOOD, **RULED})
    page.highlight(table, f'$A{top + 1}<>""', RULED)

    page.row = chart_row
    stacked_bars(
        page,
        title=f"{CHART_TITLE} (the lowest, up to {_BARS})",
        category_axis=HEADINGS["name"],
        value_axis=HEADINGS["toc"],
        heading_row=heading_row,
        bars=_BARS,
        categories=1,
        parts=range(2, 6),
    )
    page.sheet.fit_to_pages(1, 1)


def _decision(page: Page, sentence: Formula) -> None:
    cell = f"$A${page.row + 1}"
    page.highlight((page.row, 0, page.row, 0), f'LEFT({cell},9)="No award:"', BAD)
    page.paragraph(sentence, "decision", lines=2)
    page.next_row(6)


def _sentence() -> str:
    """The words of `presentation.award_sentence`. FIXED, unlike TEXT, suits every locale."""

    def money(amount: str) -> str:
        return f'TRIM({i.CURRENCY.key}&" "&FIXED({amount},2))'

    first, lowest = "INDEX(award_name,1)", money("INDEX(award_toc,1)")
    cases = (
        ("input_faults>0", '"No award: "&input_faults&" input(s) to fix. See Check on Inputs."'),
        ("bid_faults>0", '"No award: "&bid_faults&" bid(s) to fix. See Check on Bids."'),
        (
            "stray_count>0",
            f'"No award: Bids has figures above or below its table of {ROOM} rows, or its '
            'columns do not line up."',
        ),
        ("ranked_count=0", '"No award: enter the bids."'),
        (
            "ranked_count=1",
            f'{first}&" is the only bid, with a total ownership cost of "&{lowest}&"."',
        ),
        (
            "INDEX(award_rank,2)=1",
            '"No single winner: "&INDEX(work_winners,ROWS(work_winners))'
            f'&" tie at a total ownership cost of "&{lowest}&"."',
        ),
    )
    award = (
        f'"Award to "&{first}&": its total ownership cost of "&{lowest}&" is the lowest of "'
        f'&ranked_count&" bids, "&{money("INDEX(award_margin,2)")}&" below that of "'
        '&INDEX(award_name,2)&"."'
    )
    return first_that_holds(cases, award)


def _summary_of_factors() -> str:
    has_basis = method_is(*(name for name, m in METHODS.items() if i.BASIS in m.required))
    return (
        'IF(input_faults>0,"","Total ownership cost = price + A × no-load loss + B × load loss '
        '+ C × auxiliary loss, where A = "&FIXED(factor_no_load,2)&", B = "&FIXED(factor_load,2)'
        f'&" and C = "&FIXED(factor_aux,2)&" per kW"&in_currency&". Method: "&{i.METHOD.key}'
        f'&IF({has_basis},". Basis: "&{i.BASIS.key},"")&IF({method_is(i.TYPED_FACTORS)},"",'
        f'". Life: "&{i.YEARS.key}&" years. Discount rate: "&FIXED(100*{i.DISCOUNT_RATE.key},2)'
        '&"%")&".")'
    )
