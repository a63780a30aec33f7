"""Putting the bids of a tender in order."""

from collections.abc import Sequence
from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wattworth.arguments import Floats, Labels, Numbers, Series
from wattworth.definition import sheet_function
from wattworth.errors import InputError
from wattworth.quantities import HOURS_A_YEAR, EnergyPrice, Hours
from wattworth.transformers.losses import (
    AUX_KW,
    LOAD_KW,
    NO_LOAD_KW,
    PRICE,
    CoolingShare,
    FactorA,
    FactorB,
    FactorC,
    Loading,
    PerLoss,
    loss_hours,
    toc,
)

# Sums this close, relative to their size, differ only by floating-point rounding. Rounding to
# the cent instead would tie different bids whose money is given in millions.
TIE = 1e-12


class Ranking(NamedTuple):
    """The bids in order of total ownership cost: one column a field."""

    rank: Annotated[NDArray[np.int64], "Rank"]
    name: Annotated[list[str], "Bidder"]
    price: Annotated[Floats, "Price"]
    no_load_cost: Annotated[Floats, "Cost of no-load loss"]
    load_cost: Annotated[Floats, "Cost of load loss"]
    aux_cost: Annotated[Floats, "Cost of auxiliary loss"]
    toc: Annotated[Floats, "Total ownership cost"]
    margin: Annotated[Floats, "Margin to the winner"]
    yearly_kwh: Annotated[Floats | None, "kWh lost a year"]
    payback_years: Annotated[Floats | None, "Payback (years)"]


@sheet_function(
    example=(["North", "South"], [424_500, 436_000], [59, 53], [224, 218], 2450, 1304),
    table=True,
    no_answer="this bid's losses cost no less than the cheapest bid's, so it never pays back",
)
def rank_bids(
    names: Annotated[Sequence[str], Labels("The bidders, as a row or a column")],
    price: Annotated[Floats, Series(PRICE)],
    no_load_kw: Annotated[Floats, Series(NO_LOAD_KW)],
    load_kw: Annotated[Floats, Series(LOAD_KW)],
    a: FactorA,
    b: FactorB,
    aux_kw: Annotated[Numbers, Series(AUX_KW)] = 0,
    c: FactorC = 0,
    loading: Loading | None = None,
    energy_price: EnergyPrice | None = None,
    cooling_share: CoolingShare = 1,
    hours: Hours = HOURS_A_YEAR,
) -> Ranking:
    """A table of bids in order of total ownership cost, with the cost of each loss and the margin.

    Ties share a rank. With `loading` the table gains the kWh lost a year. With `energy_price`
    too it gains the simple payback: a bid's price above the cheapest bid's, over what its lower
    losses save in year 1. One bad bid spoils the whole table, since every rank depends on it.

    Source: Lazari (2016), equations 1-1, 1-2 and 1-9.
    """
    if np.array_equal(aux_kw, [0]):
        aux_kw = np.zeros(len(names))
    columns = {"price": price, "no_load_kw": no_load_kw, "load_kw": load_kw, "aux_kw": aux_kw}
    for argument, column in columns.items():
        if np.size(column) != len(names):
            raise InputError(
                f"{argument} must have one value for each of the {len(names)} names, "
                f"but has {np.size(column)}"
            )
    kwh = rates = None
    if loading is not None:
        kwh = loss_hours(loading, cooling_share, hours)
        rates = None if energy_price is None else kwh.scaled(energy_price)
    elif energy_price is not None:
        raise InputError("energy_price is given without loading, but the payback needs both")
    return ranking(names, price, PerLoss(no_load_kw, load_kw, aux_kw), PerLoss(a, b, c), kwh, rates)


def ranking(
    names: Sequence[str],
    price: Floats,
    losses_kw: PerLoss,
    factors: PerLoss,
    kwh_per_kw: PerLoss | None = None,
    rates: PerLoss | None = None,
) -> Ranking:
    """Rank bids under any method, given what it makes of one kW of each loss.

    `factors` are money over the life; `kwh_per_kw` and `rates` are energy and money in year 1.
    """
    no_load, load, aux = losses_kw
    total = np.asarray(toc(price, no_load, load, factors.no_load, factors.load, aux, factors.aux))
    rank = 1 + np.searchsorted(np.sort(total), total * (1 - TIE))
    order = np.argsort(rank, kind="stable")

    def ordered(column: Numbers) -> Floats:
        return np.asarray(column, dtype=np.float64)[order]

    costs = losses_kw.times(factors)
    return Ranking(
        rank=rank[order],
        name=[names[index] for index in order],
        price=ordered(price),
        no_load_cost=ordered(costs.no_load),
        load_cost=ordered(costs.load),
        aux_cost=ordered(costs.aux),
        toc=ordered(total),
        margin=ordered(np.where(rank == 1, 0, total - total.min())),
        yearly_kwh=None if kwh_per_kw is None else ordered(losses_kw.times(kwh_per_kw).total()),
        payback_years=None
        if rates is None
        else ordered(_payback(price, np.asarray(losses_kw.times(rates).total()))),
    )


def _payback(price: Floats, yearly_cost: Floats) -> Floats:
    """Years to recover the price above the cheapest bid's: 0 for that bid, NaN for never."""
    extra = price - price.min()
    # Of bids at the lowest price, a buyer would take the one with the least losses.
    reference = yearly_cost[extra == 0].min()
    saving = reference - yearly_cost
    noise = TIE * reference
    years = np.divide(extra, saving, out=np.full_like(extra, np.nan), where=saving > noise)
    return np.where((extra == 0) & (saving >= -noise), 0.0, years)
