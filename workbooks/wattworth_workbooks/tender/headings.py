"""Recognising the columns of a list of bids from their headings."""

import re
import unicodedata

from wattworth_workbooks.fields import Field
from wattworth_workbooks.reading.money import CURRENCY
from wattworth_workbooks.tender.inputs import BID_AUX, BID_LOAD, BID_NAME, BID_NO_LOAD, BID_PRICE

NAME_WORDS = (
    *("name", "bidder", "tenderer", "supplier", "vendor", "manufacturer", "maker", "company"),
    *("bid", "offer"),
)
"""Where several columns could name a bid, the one with the earliest of these does."""

_PRICE = re.compile(
    r"((bid|offer|offered|tender|purchase|selling|unit|quoted|net|transformer|total) )*price"
    r"|(purchase |capital |unit )?cost|capex|sp|pp|tpp"
)
_LOSSES = (
    (BID_NO_LOAD, re.compile(r"\b(no ?load|nll|p ?[0o]|pfe|iron|core)\b")),
    (BID_AUX, re.compile(r"\b(aux|auxiliary|auxiliaries|paux|cooling|fans?)\b")),
    (BID_LOAD, re.compile(r"\b((full )?load|ll|p ?k|psc|pcu|copper|winding|short circuit)\b")),
)
_UNITS = {"w": "W", "watt": "W", "watts": "W", "kw": "kW", "kilowatt": "kW", "kilowatts": "kW"}
_NOT_A_LOSS = re.compile(r"\b(costs?|factor|rate|value|total|price|current|voltage|tolerance)\b")
_SCALE = re.compile(
    r"\b(thousands?|millions?|lakhs?|crores?|mio|mn|1?000s?|[kmt](eur|usd|gbp|zar)|[km])\b"
)


def column_role(heading: str) -> Field | None:
    """Which part of a bid a column holds, if any."""
    words = _words(heading)
    bare = _words(CURRENCY.sub(" ", re.sub(r"\(.*?\)|\[.*?\]", " ", heading)))
    if set(bare.split()) <= set(NAME_WORDS) and bare:
        return BID_NAME
    if _PRICE.fullmatch(
        re.sub(r" (in )?(eur|usd|gbp|zar)$| in$", "", _SCALE.sub("", bare).strip())
    ):
        return BID_PRICE
    if "%" in heading or _NOT_A_LOSS.search(words):
        return None
    for field, pattern in _LOSSES:
        if match := pattern.search(words):
            # "Cooling" alone is the kind of cooling, such as ONAN.
            alone = match[0] == bare and bare != "cooling"
            return field if alone or mentions_loss(heading) else None
    return None


def mentions_loss(heading: str) -> bool:
    return bool(loss_unit(heading) or re.search(r"\bloss(es)?\b", _words(heading)))


def loss_unit(heading: str) -> str | None:
    """The one unit, W or kW, that a heading states."""
    units = {_UNITS[word] for word in _words(heading).split() if word in _UNITS}
    return units.pop() if len(units) == 1 else None


def other_unit(heading: str) -> str | None:
    """A unit in a heading that rules out both W and kW."""
    match = re.search(r"\b(mw|[km]?wh|[km]?va|pu)\b", _words(heading))
    return match[0] if match else None


def is_scaled(heading: str) -> bool:
    """Whether a heading gives its money in thousands or millions."""
    return bool(_SCALE.search(_words(heading)))


def name_priority(heading: str) -> int:
    return min(NAME_WORDS.index(word) for word in _words(heading).split() if word in NAME_WORDS)


def _words(heading: str) -> str:
    text = re.sub(
        r"kW|KW|kVA", lambda unit: f" {unit[0].lower()}", unicodedata.normalize("NFKC", heading)
    )
    text = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", " ", text)  # NoLoadLoss
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))
