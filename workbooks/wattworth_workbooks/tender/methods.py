"""The ways of valuing losses. Each joins functions of the package, and ends in A, B and C."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from wattworth import a_factor, b_factor, capitalise, pv_loss_rates
from wattworth.transformers.losses import PerLoss, loss_hours
from wattworth.transformers.pv_plant import pv_loss_hours
from wattworth_workbooks.fields import Field, Value
from wattworth_workbooks.tender import inputs as i


@dataclass(frozen=True)
class Settings:
    """The checked inputs that are in use. An optional one that was left blank is absent."""

    values: Mapping[Field, Value]

    def __contains__(self, field: Field) -> bool:
        return field in self.values

    def __getitem__(self, field: Field) -> float:
        return float(self.values.get(field, 0))

    def text(self, field: Field) -> str:
        return str(self.values.get(field, ""))


@dataclass(frozen=True)
class Valuation:
    """What a method makes of one kW of each loss."""

    factors: PerLoss
    """Money over the life."""
    kwh_per_kw: PerLoss | None
    rates: PerLoss | None
    """Money in year 1."""
    by_basis: Mapping[str, PerLoss] = field(default_factory=dict)
    """The factors on each basis, where the method starts from yearly rates."""


@dataclass(frozen=True)
class Method:
    required: tuple[Field, ...]
    optional: tuple[Field, ...]
    value: Callable[[Settings], Valuation]
    description: str


def _typed_factors(s: Settings) -> Valuation:
    kwh = _kwh_per_kw(s)
    rates = kwh.scaled(s[i.ENERGY_PRICE]) if kwh and i.ENERGY_PRICE in s else None
    return Valuation(PerLoss(s[i.TYPED_A], s[i.TYPED_B], s[i.TYPED_C]), kwh, rates)


def _typed_rates(s: Settings) -> Valuation:
    rates = PerLoss(s[i.NO_LOAD_RATE], s[i.LOAD_RATE], s[i.AUX_RATE])
    return _capitalised(s, rates, _kwh_per_kw(s))


def _from_energy_price(s: Settings) -> Valuation:
    money = (s[i.ENERGY_PRICE], s[i.DISCOUNT_RATE], s[i.YEARS])
    a = a_factor(*money, s[i.ESCALATION], s[i.HOURS])
    b = b_factor(*money, s[i.LOADING], s[i.ESCALATION], s[i.LOAD_GROWTH], s[i.HOURS])
    kwh = loss_hours(s[i.LOADING], s[i.COOLING_SHARE], s[i.HOURS])
    return Valuation(PerLoss(a, b, a * s[i.COOLING_SHARE]), kwh, kwh.scaled(s[i.ENERGY_PRICE]))


def _pv_plant(s: Settings) -> Valuation:
    plant = (
        s[i.GENERATING_SHARE],
        s[i.LOSS_LOAD_FACTOR],
        s[i.PEAK_SQUARED],
        s[i.AVAILABILITY],
        s[i.COOLING_SHARE],
    )
    rates = pv_loss_rates(s[i.LCOE], s[i.IMPORT_PRICE], *plant, s[i.DEMAND_CHARGE])
    return _capitalised(s, rates, pv_loss_hours(*plant))


def _kwh_per_kw(s: Settings) -> PerLoss | None:
    return loss_hours(s[i.LOADING], s[i.COOLING_SHARE], s[i.HOURS]) if i.LOADING in s else None


def _capitalised(s: Settings, rates: PerLoss, kwh: PerLoss | None) -> Valuation:
    by_basis = {
        basis: rates.scaled(capitalise(1, s[i.DISCOUNT_RATE], s[i.YEARS], basis))
        for basis in (i.PRESENT_WORTH, i.ONE_YEAR, i.UNDISCOUNTED)
    }
    return Valuation(by_basis[s.text(i.BASIS)], kwh, rates, by_basis)


ALWAYS_REQUIRED = (i.METHOD, i.LOSS_UNIT)
ALWAYS_OPTIONAL = (i.TITLE, i.CURRENCY, i.RATING)

_LIFE = (i.DISCOUNT_RATE, i.YEARS)
_RUNNING = (i.HOURS, i.COOLING_SHARE)
_BASIS = (
    "The basis turns each rate into a factor. Present worth multiplies it by the sum of "
    "1 / (1 + discount rate)^year over the life (Lazari 2016, the sum in equation 1-4); "
    "One year by 1; Undiscounted by the life."
)

METHODS = {
    i.TYPED_FACTORS: Method(
        (i.TYPED_A, i.TYPED_B, *_RUNNING),
        (i.TYPED_C, i.LOADING, i.ENERGY_PRICE),
        _typed_factors,
        "A, B and C were given, as money per kW over the whole life, and are used as they are.",
    ),
    i.TYPED_RATES: Method(
        (i.NO_LOAD_RATE, i.LOAD_RATE, *_LIFE, i.BASIS, *_RUNNING),
        (i.AUX_RATE, i.LOADING),
        _typed_rates,
        f"The loss rates were given, as money per kW for one year. {_BASIS}",
    ),
    i.FROM_ENERGY_PRICE: Method(
        (i.ENERGY_PRICE, i.LOADING, *_LIFE, *_RUNNING),
        (i.ESCALATION, i.LOAD_GROWTH),
        _from_energy_price,
        "A is the present worth of energy price × hours energised in each year of the life. "
        "B is the same with each year multiplied by the square of its loading. C is A × the "
        "cooling share. Years count at their end; price and load grow from year 2. "
        "Source: Lazari (2016), equations 1-8 and 1-9.",
    ),
    i.PV_PLANT: Method(
        (
            i.LCOE,
            i.IMPORT_PRICE,
            i.GENERATING_SHARE,
            i.LOSS_LOAD_FACTOR,
            i.PEAK_SQUARED,
            i.AVAILABILITY,
            i.COOLING_SHARE,
            *_LIFE,
            i.BASIS,
        ),
        (i.DEMAND_CHARGE,),
        _pv_plant,
        "While the plant generates, losses cost its LCOE. While it is idle, the no-load loss "
        "costs the import price, and a utility adds its demand charge. This gives rates, as "
        "money per kW for one year. Source: Lazari and Charalambous (2015), equations 1 and 7. "
        f"{_BASIS}",
    ),
}
