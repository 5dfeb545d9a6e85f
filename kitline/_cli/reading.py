"""The command `read`."""

import json
from typing import Any

import kitline
from kitline._cli.flags import pairs
from kitline._cli.session import session
from kitline._formats import format_of
from kitline._results.tables import FORMATS


def show_table(source: str, options: dict[str, Any]) -> None:
    as_json, out = options.pop("json"), options.pop("out")
    with session(as_json, out) as current:
        if out:
            format_of(out, FORMATS)
        options["column"] = pairs("column", options["column"]) if options["column"] else None
        table = kitline.read(source, **options)
        print(json.dumps(table.to_dict(), indent=2) if as_json else table, flush=True)
        if out:
            table.save(out)
            current.say(f"Wrote {out}")
