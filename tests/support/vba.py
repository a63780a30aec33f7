"""The built add-in in pyOpenVBA's interpreter, joined to the real xlwings.

Stand-ins take the place of what the interpreter lacks: xlwings' DLL, COM's conversion of values,
Application.Caller and Application.MacroOptions. Its cells cannot call VBA, so `enter` does.
"""

from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._objects import MemberSpec, VBAObject, method
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBAErrorValue
from pyopenvba.interpreter._values import error as vba_error

from support import com

Error = VBAErrorValue
VALUE, NUM, NA, DIV0 = Error(2015), Error(2036), Error(2042), Error(2007)

_NO_DLL = """
Public Server As Object
Public Function PythonServer() As Object
    Set PythonServer = Server.Start()
End Function
"""


def from_vba(value, for_com=False):
    if isinstance(value, VBAArray):
        if value.dimensions == 1:
            return tuple(from_vba(item, for_com) for item in value.items)
        rows, columns = (range(low, high + 1) for low, high in value.bounds)
        return tuple(tuple(from_vba(value.get([r, c]), for_com) for c in columns) for r in rows)
    if for_com and isinstance(value, Error):
        return com.error(value.number)
    if value is MISSING:
        return com.MISSING
    if type(value).__name__ == "VBAInt":
        return int(value)
    return None if value is EMPTY else value


def to_vba(value):
    if not isinstance(value, list):
        return EMPTY if value is None else value
    if not isinstance(value[0], list):
        return VBAArray([(0, len(value) - 1)], items=[to_vba(item) for item in value])
    items = [to_vba(item) for column in zip(*value, strict=True) for item in column]
    return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=items)


class Server(VBAObject):
    def __init__(self):
        self.calls = []
        self.starts = 0
        self.start_error = None

    @method
    def Start(self):
        self.starts += 1
        if self.start_error:
            raise vba_error(429, self.start_error)
        return self

    @method
    def CallUDF(self, *args):
        plain = [from_vba(arg, for_com=True) for arg in args]
        self.calls.append(plain)
        return to_vba(com.load_xlwings().com_server.XLPython().CallUDF(*plain))


class Excel:
    def __init__(self, addin_file):
        self.app = ExcelApplication.open(addin_file)
        self.server = Server()
        self.app.add_module(_NO_DLL, name="WattWorthPython")
        self.app.add_module("Sub Plug(s)\nSet Server = s\nEnd Sub", name="Plugs")
        self.app.interpreter.run("Plug", [self.server])
        self.app.add_workbook()
        self.sheet = self.app.sheet(1)
        self.caller = Error(2023)  # What Application.Caller is in a macro.
        self.add_member(self.app.application, "Caller", lambda _: self.caller)

    @staticmethod
    def add_member(host, name, getter, setter=None, parameters=()):
        kind = "method" if parameters else "property"
        spec = MemberSpec(name, kind, getter, setter, parameters=parameters)
        host._vba_members = {**host._vba_members, name.lower(): spec}

    def range(self, address):
        return self.sheet.sheet.vba_get("Range", [address])

    def fill(self, address, rows):
        self.range(address).vba_set("Value", to_vba(rows))

    def call(self, name, *args):
        """Call a function as a macro would."""
        return from_vba(self.app.interpreter.run(name, [to_vba(arg) for arg in args]))

    def enter(self, address, name, *args):
        """Call a function as a formula in `address` would, and leave its result there."""
        result = self.call(name, *args)
        self.range(address).vba_set("Formula2", f"=IF(TRUE,{_constant(result)},{name}())")
        return self.recalculate(address, name, *args)

    def recalculate(self, address, name, *args):
        self.caller = self.range(address)
        result = self.call(name, *args)
        self.caller = Error(2023)
        return result

    def why(self, address):
        return self.call("WW_WHY", self.range(address))


def _constant(value):
    if isinstance(value, tuple):
        return "{" + ";".join(",".join(map(_constant, row)) for row in value) + "}"
    if isinstance(value, Error):
        return {VALUE: "#VALUE!", NUM: "#NUM!", NA: "#N/A", DIV0: "#DIV/0!"}[value]
    return f'"{value}"' if isinstance(value, str) else repr(value)
