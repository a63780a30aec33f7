"""Figures from the papers and worked examples, recomputed where the printed one has a slip."""

import numpy as np
import pytest
from pytest import approx

import wattworth as ww
from support.published import LAZARI, PORTAL, PV_RATES, SYSTEM_RATES, THANGO


def totals(bids, a, b, c=0):
    _, price, no_load, load, aux = zip(*bids, strict=True)
    return ww.toc(price, no_load, load, a, b, aux, c)


def test_a_and_b_match_the_hexaformer_sheet():
    assert ww.a_factor(0.055, 0.065, 30) == approx(6291.67, abs=0.005)
    assert ww.b_factor(0.055, 0.065, 30, 0.45) == approx(1274.06, abs=0.005)


def test_the_portal_bids_give_their_totals():
    assert totals(PORTAL, 2450, 1304, 756).tolist() == [862_658, 852_012]


def test_the_annuity_at_ten_per_cent_for_thirty_years():
    assert ww.capitalise(1, 0.10, 30) == approx(9.426914, abs=5e-7)


def test_pv_rates_of_an_independent_producer():
    rates = ww.pv_loss_rates(0.1784, 0.12, 0.5064, 0.2222, 0.7164, 0.99, 0.30)
    assert (rates.no_load, rates.load, rates.aux) == approx((1297.163, 125.977, 237.418), abs=5e-4)


@pytest.mark.parametrize(("base_cost", "expected"), [(0.103, 1364.69), (0.1032, 1365.55)])
def test_pv_no_load_rate_of_a_utility(base_cost, expected):
    # The second is 1364.69 + 0.0002 * 8760 * 0.4936 * 0.99, within 0.03 of the printed 1365.58.
    rates = ww.pv_loss_rates(0.1784, base_cost, 0.5064, 0.2222, 0.7164, 0.99, 0.30, 140.30)
    assert rates.no_load == approx(expected, abs=0.005)


@pytest.mark.parametrize(
    ("rates", "basis", "expected"),
    [
        (PV_RATES, "one_year", [1_431_712.64, 1_433_605.61, 1_442_801.34, 1_427_359.39]),
        (SYSTEM_RATES, "one_year", [1_400_071.46, 1_397_849.46, 1_401_555, 1_401_433.56]),
        (PV_RATES, "present_worth", [2_330_970.93, 2_433_084.94, 2_604_041.45, 2_163_529.50]),
    ],
)
def test_lazari_table_9(rates, basis, expected):
    assert totals(LAZARI, *ww.capitalise(rates, 0.10, 30, basis)) == approx(expected, abs=0.005)


def test_thirty_undiscounted_years_of_the_pv_rates():
    factors = ww.capitalise(PV_RATES, 0.10, 30, "undiscounted")
    assert totals(LAZARI, *factors)[0] == approx(4_526_379.2, abs=0.005)


@pytest.mark.parametrize(("basis", "winner"), [("one_year", "B"), ("present_worth", "D")])
def test_the_basis_changes_the_award_under_the_system_rates(basis, winner):
    a, b, c = ww.capitalise(SYSTEM_RATES, 0.10, 30, basis)
    names, price, no_load, load, aux = zip(*LAZARI, strict=True)
    assert ww.rank_bids(names, price, no_load, load, a, b, aux, c).name[0] == winner


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        (405_974, 74_768, [11_358_370.56, 12_326_724.36, 9_909_302.20]),
        (225_145, 11_686, [6_804_990.78, 7_039_157.00, 6_473_478.40]),
    ],
)
def test_thango_table_5_is_won_by_z(a, b, expected):
    found = totals(THANGO, a, b)
    assert found == approx(expected, abs=0.005)
    assert THANGO[np.argmin(found)][0] == "Z"
