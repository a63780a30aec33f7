import doctest
import re
import shlex
import shutil

import pytest

from support import ROOT
from wattworth_addin.reference import reference_page

README = (ROOT / "README.md").read_text("utf-8")


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", README, re.DOTALL)


def test_the_readmes_commands_work(cli, tmp_path):
    (tmp_path / "workbooks").mkdir()
    shutil.copy(ROOT / "workbooks" / "tender.xlsx", tmp_path / "workbooks")
    (tmp_path / "bids.csv").write_text(blocks("csv")[0])
    commands = re.findall(r"\bwattworth (.*)", "".join(blocks("sh")))
    assert [cli(*shlex.split(command)).code for command in commands] == [0] * 4
    reports = {path.name for path in tmp_path.glob("*report.xlsx")}
    assert reports == {"report.xlsx", "mine-report.xlsx", "bids-report.xlsx"}


def test_the_readmes_python_works():
    results = doctest.testfile(str(ROOT / "README.md"), module_relative=False, encoding="utf-8")
    assert results.attempted and not results.failed


def test_ci_runs_the_readmes_test_command():
    [command] = [block.strip() for block in blocks("sh") if "pytest" in block]
    assert command in (ROOT / ".ci" / "run").read_text()


def test_the_function_reference_is_current():
    assert (ROOT / "docs" / "functions.md").read_text("utf-8") == reference_page()


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name
)
def test_links_lead_to_files(page):
    links = re.findall(r"\]\(([^)#:]+)\)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
