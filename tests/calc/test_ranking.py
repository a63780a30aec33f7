import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import wattworth as ww


def test_the_ranking_has_each_cost_the_margin_the_energy_and_the_payback():
    ranked = ww.rank_bids(
        ["Cheap", "Lean", "Poor"],
        [10_000, 12_000, 11_000],
        [1.0, 0.5, 1.2],
        [8, 6, 8],
        a=6000,
        b=1500,
        aux_kw=[0, 0.2, 0],
        c=1000,
        loading=0.5,
        energy_price=0.1,
        cooling_share=0.25,
    )
    assert ranked.name == ["Lean", "Cheap", "Poor"]
    assert ranked.rank.tolist() == [1, 2, 3]
    assert ranked.price.tolist() == [12_000, 10_000, 11_000]
    assert ranked.no_load_cost == approx([3000, 6000, 7200])
    assert ranked.load_cost == approx([9000, 12_000, 12_000])
    assert ranked.aux_cost == approx([200, 0, 0])
    assert ranked.toc == approx([24_200, 28_000, 30_200])
    assert ranked.margin == approx([0, 3800, 6000])
    assert ranked.yearly_kwh == approx([8760 * 2.05, 8760 * 3, 8760 * 3.2])
    assert ranked.payback_years == approx([2000 / (876 * 0.95), 0, np.nan], nan_ok=True)
    assert ww.yearly_loss_kwh(0.5, 6, 0.5, 0.2, 0.25) == approx(8760 * 2.05)


def test_ties_share_a_rank_despite_rounding_and_the_next_rank_is_skipped():
    ranked = ww.rank_bids(["X", "Y", "Z"], [0.1, 0.3, 0.4], [0.2, 0, 0], [0, 0, 0], 1, 1)
    assert 0.1 + 0.2 != 0.3
    assert (ranked.name, ranked.rank.tolist()) == (["X", "Y", "Z"], [1, 1, 3])
    assert ranked.margin[:2].tolist() == [0, 0]


@pytest.mark.parametrize("prices", [[1e9 + 0.01, 1e9], [1.3251, 1.325]])
def test_a_cent_in_a_billion_or_money_in_millions_is_no_tie(prices):
    assert ww.rank_bids(["X", "Y"], prices, [0, 0], [0, 0], 1, 1).name == ["Y", "X"]


def test_of_bids_at_the_lowest_price_the_leanest_is_the_one_to_beat():
    ranked = ww.rank_bids(
        ["Fat", "Lean", "Dear"], [9, 9, 885], [3, 2, 1], [0, 0, 0], 0, 0, 0, 0, 1, 0.1
    )
    assert ranked.payback_years == approx([np.nan, 0, 1], nan_ok=True)


bid = st.tuples(st.integers(1, 5), st.integers(0, 3), st.integers(0, 3))


@given(st.lists(bid, min_size=1, max_size=12))
def test_a_rank_is_one_more_than_the_number_of_cheaper_bids(bids):
    tenths = {f"n{index}": 10 * p + 7 * n + 3 * k for index, (p, n, k) in enumerate(bids)}
    ranked = ww.rank_bids(list(tenths), *zip(*bids, strict=True), 0.7, 0.3)
    for name, rank in zip(ranked.name, ranked.rank, strict=True):
        assert rank == 1 + sum(other < tenths[name] for other in tenths.values())
    assert sorted(ranked.rank) == list(ranked.rank)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"names": ["Abb", " ABB "]}, "twice"),
        ({"names": ["X", ""]}, "each must be a name"),
        ({"names": []}, "at least one"),
        ({"load_kw": [1]}, "load_kw must have one value for each of the 2 names, but has 1"),
        ({"aux_kw": 3}, "aux_kw must have one value for each"),
        ({"a": [1, 2]}, "one case at a time"),
        ({"energy_price": 0.1}, "without loading"),
    ],
)
def test_bids_that_do_not_line_up_are_refused(change, words):
    good = {"names": ["X", "Y"], "price": [1, 2], "no_load_kw": [1, 1], "load_kw": [1, 1]}
    with pytest.raises(ww.InputError, match=words):
        ww.rank_bids(**good | {"a": 1, "b": 1} | change)
