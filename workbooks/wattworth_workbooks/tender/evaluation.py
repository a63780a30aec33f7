"""From cells to a ranking: the one path for a filled template and for a list of bids."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from wattworth.transformers.factors import loading_in_year
from wattworth.transformers.losses import PerLoss
from wattworth.transformers.ranking import Ranking, ranking
from wattworth_workbooks.faults import Faults
from wattworth_workbooks.fields import Field, Value
from wattworth_workbooks.reading.cells import Cell
from wattworth_workbooks.tender import inputs as i
from wattworth_workbooks.tender.bids import Bid, BidCells, read_bids, warn_of_odd_bids
from wattworth_workbooks.tender.methods import (
    ALWAYS_OPTIONAL,
    ALWAYS_REQUIRED,
    METHODS,
    Settings,
    Valuation,
)

# Outside these a yearly rate is allowed, but is more often a slip: 1 for 1%, or 0.08% for 8%.
_USUAL_RATES = (0.002, 0.30)


@dataclass(frozen=True)
class Evaluation:
    settings: Settings
    valuation: Valuation
    bids: Sequence[Bid]
    ranking: Ranking
    by_basis: Mapping[str, Ranking]


def read_settings(cells: Mapping[Field, Cell], faults: Faults) -> Settings:
    """Check those of `cells` that the chosen method uses."""
    method = METHODS.get(str(i.METHOD.read(cells[i.METHOD], Faults(faults.file))))
    required = (*ALWAYS_REQUIRED, *(method.required if method else ()))
    # With no method to go by, every filled input is checked.
    optional = (*ALWAYS_OPTIONAL, *method.optional) if method else i.FIELDS
    values: dict[Field, Value] = {}
    for field in filter(cells.__contains__, i.FIELDS):
        if field in required or (field in optional and not cells[field].blank):
            value = field.read(cells[field], faults)
            if value is not None:
                values[field] = value
    return Settings(values)


def evaluate(
    settings: Settings, rows: Sequence[BidCells], units: Sequence[str | None], faults: Faults
) -> Evaluation:
    """Rank the bids, or raise FileError with every fault found here and earlier."""
    method = METHODS.get(settings.text(i.METHOD))
    valuation = None
    if method and all(field in settings for field in method.required):
        valuation = method.value(settings)
    rating = settings[i.RATING] or None
    bids = read_bids(rows, units, valuation.factors if valuation else None, rating, faults)
    faults.raise_if_any()
    assert valuation is not None, "a missing input is a fault"

    names = [bid.name for bid in bids]
    prices = np.array([bid.price for bid in bids])
    losses = PerLoss(*np.array([bid.losses_kw for bid in bids]).T)
    evaluation = Evaluation(
        settings,
        valuation,
        bids,
        ranking(names, prices, losses, valuation.factors, valuation.kwh_per_kw, valuation.rates),
        {
            basis: ranking(names, prices, losses, factors)
            for basis, factors in valuation.by_basis.items()
        },
    )
    _warn_of_odd_settings(evaluation, faults)
    warn_of_odd_bids(bids, valuation.factors, faults)
    return evaluation


def winners(ranked: Ranking) -> list[str]:
    return ranked.name[: np.count_nonzero(ranked.rank == 1)]


def _warn_of_odd_settings(evaluation: Evaluation, faults: Faults) -> None:
    s = evaluation.settings
    basis = s.text(i.BASIS)
    others = [
        f"{other.lower()} picks {' and '.join(winners(ranked))}"
        for other, ranked in evaluation.by_basis.items()
        if winners(ranked) != winners(evaluation.ranking)
    ]
    if others:
        faults.warn(
            f"The basis decides this award: {basis.lower()} picks "
            f"{' and '.join(winners(evaluation.ranking))}, but {', and '.join(others)}."
        )
    if basis and basis != i.PRESENT_WORTH:
        faults.warn(f"The basis is {basis.lower()}, so these totals are not a present worth.")
    for field in (i.DISCOUNT_RATE, i.ESCALATION, i.LOAD_GROWTH):
        if s[field] and not _USUAL_RATES[0] <= abs(s[field]) <= _USUAL_RATES[1]:
            faults.warn(
                f"{field.label} is {100 * s[field]:.6g}% a year, which is unusual. Check it."
            )
    last = loading_in_year(s[i.LOADING], s[i.LOAD_GROWTH], s[i.YEARS])
    if max(s[i.LOADING], last) > 1:
        faults.warn(
            f"The loading reaches {max(s[i.LOADING], last):.0%} of the rating. "
            "Check it, and any load growth: the losses are valued with no cap."
        )
    has_aux = any(bid.losses_kw[2] for bid in evaluation.bids)
    if has_aux and not evaluation.valuation.factors.aux:
        faults.warn("The bids have auxiliary losses, but C is 0, so those cost nothing here.")
    if not has_aux and (s[i.TYPED_C] or s[i.AUX_RATE]):
        faults.warn("Auxiliary losses were given a value, but no bid has any.")
