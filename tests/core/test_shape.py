"""Promises about the code and its manual that no other tool checks."""

import ast
import hashlib
import re
from pathlib import Path

from piledriving.agencies import AGENCIES

ROOT = Path(__file__).parents[2]
SOURCE = ROOT / "piledriving"


def nodes(path, kind):
    return [node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, kind)]


def test_no_code_outside_agencies_asks_which_agency_it_serves():
    ids = "|".join(AGENCIES)
    asking = [
        f"{path}:{comparison.lineno}"
        for path in SOURCE.rglob("*.py")
        if "agencies" not in path.parts
        for comparison in nodes(path, ast.Compare | ast.MatchValue)
        if re.search(rf"(==|!=|in|^) ?[(\[{{]?'({ids})'(?! in )", ast.unparse(comparison))
    ]
    compared = re.compile(rf"""==+ ["']({ids})["']""")
    pages = [*(ROOT / "templates").rglob("*.html"), *(ROOT / "static").rglob("*.js")]
    assert asking + [str(path) for path in pages if compared.search(path.read_text())] == []


def test_the_manual_lists_every_finding_and_no_other():
    raised = {
        call.args[0].value
        for path in (SOURCE / "agencies").rglob("*.py")
        for call in nodes(path, ast.Call)
        if len(call.args) >= 3
        and re.search("error|warning|report", ast.unparse(call.func))
        and isinstance(call.args[0], ast.Constant)
    }
    rows = re.findall(r"^\| (`.*?) \|", (ROOT / "docs" / "findings.md").read_text(), re.MULTILINE)
    assert set(re.findall(r"`([a-z0-9-]+)`", " ".join(rows))) == raised


def test_the_manuals_links_lead_somewhere():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    links = [(p, x) for p in pages for x in re.findall(r"\]\(([^:)#]+)[)#]", p.read_text())]
    assert links
    assert [link for page, link in links if not (page.parent / link).exists()] == []


def test_released_migrations_are_never_edited():
    released = Path(__file__).with_name("released-migrations.sha256").read_text().split()
    for checksum, name in zip(released[::2], released[1::2], strict=True):
        text = (SOURCE / "migrations" / name).read_text()
        assert hashlib.sha256(text.encode()).hexdigest() == checksum, name
