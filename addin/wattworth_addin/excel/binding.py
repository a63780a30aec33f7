"""Which Python, and which copy of xlwings' DLL, an add-in is tied to."""

import sys
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from wattworth import InputError


@dataclass(frozen=True)
class Binding:
    python: str
    dll_folder: str
    xlwings_version: str

    def dll(self, bits: int) -> str:
        """The name of the DLL for 32-bit or 64-bit Excel."""
        return f"xlwings{bits}-{self.xlwings_version}.dll"

    @property
    def command(self) -> str:
        """The one command that starts Python, whatever workbook is open.

        The DLL runs it without a shell, after putting a fresh class id in place of $(CLSID).
        -E ignores PYTHONPATH and its kin, and -P keeps the current folder off the import path.
        """
        if "$(" in self.python or '"' in self.python:
            raise InputError(
                f'xlwings cannot start {self.python}, because its path holds $( or ". '
                "Install WattWorth in a Python whose path has neither."
            )
        return f'"{self.python}" -E -P -m wattworth_addin.excel.server $(CLSID)'


def current_binding() -> Binding:
    """The binding to the Python that is running."""
    # Importing xlwings is avoided: on Windows it ends windowless Excel processes as it exits.
    xlwings = metadata.distribution("xlwings")
    dlls = [file for file in xlwings.files or [] if file.suffix == ".dll"]
    folder = Path(str(xlwings.locate_file(dlls[0]))).resolve().parent if dlls else Path(sys.prefix)
    return Binding(sys.executable, str(folder), xlwings.version)
