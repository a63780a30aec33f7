"""The add-in's VBA: the fixed modules, and those generated from the functions' definitions."""

import re
from collections.abc import Iterable, Sequence
from importlib import resources
from string import Template

from wattworth.definition import Definition
from wattworth_addin.excel import CATEGORY
from wattworth_addin.excel.binding import Binding

WHY_SUMMARY = "The reason, in words, why a WattWorth formula shows an error."
WHY_ARGUMENT = "The cell that shows the error, or a range of such cells."


def vba_modules(definitions: Iterable[Definition], binding: Binding) -> dict[str, str]:
    """The source of each standard module, by name."""
    functions = list(definitions)
    helps = [_help(d.sheet_name, d.summary, [a.help for a in d.arguments]) for d in functions]
    helps.append(_help("WW_WHY", WHY_SUMMARY, [WHY_ARGUMENT]))
    fillings = {
        "functions": "\n".join(map(_wrapper, functions)),
        "category": vba_text(CATEGORY),
        # One procedure for each function, since VBA limits the size of a procedure.
        "describe_all": "\n".join(f"    Describe{n}" for n in range(len(helps))),
        "descriptions": "\n".join(
            f"Private Sub Describe{n}()\n{body}End Sub\n" for n, body in enumerate(helps)
        ),
        "dll32": binding.dll(32),
        "dll64": binding.dll(64),
        "dll_folder": vba_text(binding.dll_folder),
        "command": vba_text(binding.command),
    }
    folder = resources.files("wattworth_addin.excel") / "vba"
    return {
        file.name.removesuffix(".bas"): Template(file.read_text("ascii")).substitute(fillings)
        for file in sorted(folder.iterdir(), key=lambda file: file.name)
        if file.name.endswith(".bas")
    }


def vba_text(text: str) -> str:
    """A VBA expression for `text`, in plain ASCII so that it holds under any code page."""
    pieces = []
    for plain, other in re.findall(r"([ -~]{1,200})|(.)", text, re.DOTALL):
        if plain:
            pieces.append('"' + plain.replace('"', '""') + '"')
        units = other.encode("utf-16-be", "surrogatepass")
        pieces += [f"ChrW({int.from_bytes(units[i : i + 2])})" for i in range(0, len(units), 2)]
    lines = [pieces[0] if pieces else '""']
    for piece in pieces[1:]:
        if len(lines[-1]) < 400:  # A line of VBA ends at 1023 characters.
            lines[-1] += f" & {piece}"
        else:
            lines.append(piece)
    return " & _\n        ".join(lines)


def _wrapper(definition: Definition) -> str:
    name = definition.sheet_name
    declared = ", ".join(
        f"{'' if each.required else 'Optional '}{each.name} As Variant"
        for each in definition.arguments
    )
    passed = ", ".join(each.name for each in definition.arguments)
    return (
        f"Public Function {name}({declared}) As Variant\n"
        f'    {name} = CallFunction("{name}", Array({passed}), Application.Caller)\n'
        "End Function\n"
    )


def _help(name: str, summary: str, arguments: Sequence[str]) -> str:
    lines = [f"Dim texts(1 To {len(arguments)}) As String"]
    lines += [f"texts({n}) = {vba_text(text)}" for n, text in enumerate(arguments, 1)]
    lines.append(f'Describe "{name}", {vba_text(summary)}, texts')
    return "".join(f"    {line}\n" for line in lines)
