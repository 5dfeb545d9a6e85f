"""Rewrites the tables of a docs page, each between its two marks."""

import re
from collections.abc import Sequence
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "paper.md"


def put_table(name: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    lines = [header, ["---"] * len(header), *rows]
    table = "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)
    print(table, end="\n\n")
    marks = rf"(<!-- {name} -->\n).*?(<!-- /{name} -->)"
    text = re.sub(
        marks, lambda m: f"{m[1]}{table}\n{m[2]}", PAGE.read_text("utf-8"), flags=re.DOTALL
    )
    PAGE.write_text(text, "utf-8")
