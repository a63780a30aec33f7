"""Turning yearly amounts into one sum, and uneven amounts into even ones."""

from typing import Annotated

import numpy as np

from wattworth.arguments import Choice, Floats, Numbers, Quantity, Series
from wattworth.definition import sheet_function
from wattworth.quantities import DiscountRate, Years

BASIS = Choice("How the years are added up", ("present_worth", "one_year", "undiscounted"))


def annuity(discount_rate: Numbers, years: Numbers, growth: Numbers = 0.0) -> Numbers:
    """Present worth of 1 at the end of year 1, growing by `growth` in each later year."""
    # expm1 keeps the geometric sum exact as the growth nears the discount rate.
    step = np.log1p(growth) - np.log1p(discount_rate)
    level = step == 0
    terms = np.where(level, years, np.expm1(years * step) / np.where(level, 1, np.expm1(step)))
    return terms / (1 + discount_rate)


@sheet_function(example=(1297.16, 0.10, 30))
def capitalise(
    annual: Annotated[
        Numbers, Quantity("The amount in each year, such as a loss rate", "money a year")
    ],
    discount_rate: DiscountRate,
    years: Years,
    basis: Annotated[str, BASIS] = "present_worth",
) -> Numbers:
    """A yearly amount as one sum. It turns a loss rate (per kW-year) into a loss factor (per kW).

    "present_worth" discounts each year from its end. "one_year" counts a single year and
    "undiscounted" counts every year in full: they are there to reproduce published tenders.

    Source: Lazari (2016), the sum in equation 1-4.
    """
    if basis == "one_year":
        return annual
    if basis == "undiscounted":
        return annual * years
    return annual * annuity(discount_rate, years)


@sheet_function(example=([0.10, 0.11, 0.12, 0.13], 0.10))
def levelise(
    yearly: Annotated[
        Floats,
        Series(Quantity("One value a year from year 1: a row, a column, or one series a row", "")),
    ],
    discount_rate: DiscountRate,
) -> Numbers:
    """The constant yearly value that has the same present worth as a yearly series.

    The result is the same whether the years count at their start or at their end.

    Source: Lazari and Charalambous (2015), equations 4 and 6.
    """
    exponents = -np.log1p(np.asarray(discount_rate))[..., None] * np.arange(yearly.shape[-1])
    # Only the weights' proportions matter, so scale them to keep clear of overflow.
    weights = np.exp(exponents - exponents.max(axis=-1, keepdims=True))
    levelised: Floats = (yearly * weights).sum(axis=-1) / weights.sum(axis=-1)
    return levelised
