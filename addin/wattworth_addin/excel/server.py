"""The Python process that the add-in starts: xlwings' COM server, under the class id given."""

import os
import sys


def serve(class_id: str) -> None:
    # Excel's current folder is often the open workbook's, and Windows looks there for programs
    # and libraries. Leave it before xlwings loads any.
    os.chdir(sys.prefix)
    import xlwings

    xlwings.serve(class_id)  # type: ignore[call-arg]


if __name__ == "__main__":
    serve(sys.argv[1])
