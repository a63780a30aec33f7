"""Changing the parts of an Office file, for what its writer has no option for."""

import io
import zipfile
from collections.abc import Callable


def edit_parts(content: bytes, edit: Callable[[str, bytes], bytes]) -> bytes:
    """The same package, with each part replaced by `edit(name, part)`."""
    edited = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(edited, "w") as new:
        for entry in old.infolist():
            new.writestr(entry, edit(entry.filename, old.read(entry)))
    return edited.getvalue()
