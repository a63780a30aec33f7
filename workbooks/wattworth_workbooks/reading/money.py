"""Currency signs and codes beside an amount."""

import re

# Listed, because a looser pattern would also strip the k or M that scales an amount.
_CODES = (
    "AED AUD BRL CAD CHF CNY CZK DKK EGP EUR GBP HUF IDR INR JPY KES KRW MXN MYR NGN NOK NZD PHP "
    "PKR PLN RON SAR SEK SGD THB TRY USD ZAR"
)
_SAME = {"€": "EUR", "£": "GBP", "₹": "INR", "Rs": "INR", "R": "ZAR", "US$": "USD", "zł": "PLN"}

CURRENCY = re.compile(
    rf"(?<![A-Za-z])(?:(?:US|NZ|[ACRS])\$|{'|'.join(_CODES.split())}|Rs|R|kr|zł)(?![A-Za-z])"
    r"|[$£¥€₹₩₦₺₱]"
)


def split_currency(text: str) -> tuple[str, str | None]:
    """`text` without the currency at either end of it, and that currency."""
    match = CURRENCY.search(text)
    if not match or (text[: match.start()].strip(" -") and text[match.end() :].strip()):
        return text, None
    # The stop in "Rs. 500" belongs to the sign, not to the number.
    after = text[match.end() :].removeprefix("." if match[0] in ("Rs", "kr") else "")
    return text[: match.start()] + after, currency_in(match[0])


def currency_in(text: str) -> str | None:
    """The first currency that `text` names, as its code where that is certain."""
    match = CURRENCY.search(text)
    return _SAME.get(match[0], match[0]) if match else None
