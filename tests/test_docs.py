"""Runs the docs: `sh` blocks as commands, `text` blocks as answers in their output, and `pycon`."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import kitline
from scenarios.line.columns import COLUMNS
from scenarios.line.settings import SETTINGS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(?:<!-- file: (\S+) -->\n)?```(\w+)\n(.*?)```", re.DOTALL)
SLOW = "<!-- slow from here -->"


def answers(text):
    """Each line that starts at the margin, with the indented lines below it."""
    return [" ".join(part.split()) for part in re.split(r"\n(?=\S)", text) if part.strip()]


def cases(page):
    """What follows the mark SLOW runs only with --slow."""
    text = page.read_text("utf-8")
    yield pytest.param(page, text.split(SLOW)[0], id=page.name)
    if SLOW in text:
        yield pytest.param(page, text, id=f"all of {page.name}", marks=pytest.mark.slow)


@pytest.mark.parametrize(("page", "commands"), [case for page in PAGES for case in cases(page)])
def test_a_page_does_what_it_says(page, commands, cli):
    output = []
    for file, kind, body in BLOCK.findall(commands):
        if file:
            Path(file).write_text(body)
        elif kind == "sh":
            for command in body.splitlines():
                status = re.search(r"# exit status (\d)", command)
                result = cli(*shlex.split(command, comments=True)[1:])
                assert result.exit_code == (int(status[1]) if status else 0), result.output
                output = answers(result.output)
        elif kind == "text":
            for answer in answers(body):
                assert answer in output, "\n".join(output)
        elif kind == "pycon":
            example = doctest.DocTestParser().get_doctest(body, {}, page.name, None, 0)
            assert not doctest.DocTestRunner().run(example).failed


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https://)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


@pytest.mark.parametrize(
    ("page", "names"), [("settings", SETTINGS), ("tables", COLUMNS), ("api", kitline.__all__)]
)
def test_the_reference_is_complete(page, names):
    text = (ROOT / "docs" / "reference" / f"{page}.md").read_text("utf-8")
    assert [name for name in names if not re.search(rf"`{name}[`(]", text)] == []
