from fractions import Fraction

import numpy_financial as npf
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import wattworth as ww

rates = st.floats(-0.3, 1)
lives = st.integers(1, 100)


def summed(discount_rate, years, escalation=0, load_growth=0):
    """Year by year, in exact fractions."""
    d, e, g = (1 + Fraction(round(x, 30)) for x in (discount_rate, escalation, load_growth))
    total, term = Fraction(0), 1 / d
    for _ in range(years):
        total += Fraction(float(term))
        term = Fraction(float(term * e * g * g / d))
    return float(total)


@given(rates, lives, rates)
def test_a_is_the_discounted_sum_of_each_years_cost(rate, years, escalation):
    expected = 0.12 * 8000 * summed(rate, years, escalation)
    assert ww.a_factor(0.12, rate, years, escalation, 8000) == approx(expected, rel=1e-11)


@given(rates, lives, rates, rates)
def test_b_follows_the_square_of_the_growing_load(rate, years, escalation, growth):
    expected = 0.12 * 8760 * 0.16 * summed(rate, years, escalation, growth)
    assert ww.b_factor(0.12, rate, years, 0.4, escalation, growth) == approx(expected, rel=1e-11)


@pytest.mark.parametrize("gap", [0, 1e-17, 1e-13, -1e-9])
def test_nothing_is_lost_as_the_escalation_meets_the_discount_rate(gap):
    expected = 8760 * summed(0.05, 40, 0.05 + gap)
    assert ww.a_factor(1, 0.05, 40, 0.05 + gap) == approx(expected, rel=1e-13)


def test_a_zero_rate_counts_every_year_in_full():
    assert ww.capitalise(100, 0, 25) == 2500
    assert ww.levelise([1, 2, 6], 0) == 3


@given(st.floats(0.001, 1), lives)
def test_capitalise_agrees_with_numpy_financial(rate, years):
    assert ww.capitalise(250, rate, years) == approx(npf.pv(rate, years, -250), rel=1e-10)


@given(st.lists(st.floats(0.01, 1e6), min_size=1, max_size=40), st.floats(0.001, 1))
def test_levelise_agrees_with_numpy_financial(yearly, rate):
    expected = npf.pmt(rate, len(yearly), -npf.npv(rate, [0, *yearly]))
    assert ww.levelise(yearly, rate) == approx(expected, rel=1e-10)


def test_a_series_is_a_row_a_column_or_one_a_row():
    # (100 / 1.1 + 121 / 1.21) / (1 / 1.1 + 1 / 1.21) = 110
    assert ww.levelise([[100], [121]], 0.1) == approx(110)
    assert ww.levelise([[100, 121], [5, 5]], 0.1) == approx([110, 5])
    assert ww.levelise([100, 121], [0.1, 0]) == approx([110, 110.5])


def test_every_basis_gives_a_result_for_each_scenario():
    assert ww.capitalise(7, [0.1, 0.2], 30, "One year").tolist() == [7, 7]
    assert ww.pv_loss_rates(0.1, [0.1, 0.2], 0.5, 0.2, 1).load == approx([87.6, 87.6])
