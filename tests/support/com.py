"""The real xlwings as it loads on Windows, with stand-ins for pywin32 and nothing else."""

import atexit
import ctypes
import datetime
import functools
import importlib
import importlib.util
import sys
from unittest import mock

MISSING = -2147352572  # DISP_E_PARAMNOTFOUND

_PYWIN32 = """pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone
win32com win32com.client win32com.server win32com.server.dispatcher win32com.server.policy
win32com.server.util"""


def error(number):
    """CVErr(number) as pywin32 delivers it."""
    return -2146828288 + number


@functools.cache
def load_xlwings():
    if sys.platform == "win32":
        return importlib.import_module("xlwings")
    assert "xlwings" not in sys.modules
    # These choose their own code by platform, so they load before the pretence.
    for name in ("asyncio", "concurrent.futures", "numpy", "pandas", "sqlite3", "urllib.request"):
        if importlib.util.find_spec(name):
            importlib.import_module(name)
    for name in _PYWIN32.split():
        sys.modules[name] = mock.MagicMock(name=name, __file__=name)
    sys.modules["pywintypes"].TimeType = datetime.datetime
    sys.modules["win32com"].server.util.unwrap.side_effect = ValueError("not a COM object")
    windows_only = {name: mock.Mock() for name in ("oledll", "windll", "PyDLL")}
    with (
        mock.patch.object(sys, "platform", "win32"),
        mock.patch.multiple(ctypes, create=True, **windows_only),
    ):
        xlwings = importlib.import_module("xlwings")
    for name in _PYWIN32.split():
        del sys.modules[name]
    atexit.unregister(xlwings._xlwindows.cleanup)
    assert xlwings.func is xlwings.udfs.xlfunc
    return xlwings


def as_com(value):
    """An argument as it arrives from Excel: floats, and a list as a column."""
    if isinstance(value, list):
        return tuple((as_com(item),) for item in value)
    return float(value) if type(value) is int else value
