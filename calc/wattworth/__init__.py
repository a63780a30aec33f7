"""The money questions of power projects: numbers and arrays in, numbers out.

Every function declared with `sheet_function` in a module of this package is exported here.
"""

import importlib
import pkgutil
from typing import TYPE_CHECKING

from wattworth.definition import DEFINITIONS
from wattworth.errors import InputError as InputError

__version__ = "0.1.0"

if TYPE_CHECKING:  # Editors cannot follow the discovery below.
    from wattworth.finance.present_worth import *
    from wattworth.transformers.factors import *
    from wattworth.transformers.losses import *
    from wattworth.transformers.pv_plant import *
    from wattworth.transformers.ranking import *
else:
    for _module in pkgutil.walk_packages(__path__, f"{__name__}."):
        importlib.import_module(_module.name)
    globals().update({name: each.function for name, each in DEFINITIONS.items()})
    __all__ = ["InputError", *DEFINITIONS]
