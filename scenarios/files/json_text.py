"""Parses the JSON of a plan or a sequence, and names the row and column of a syntax error."""

import json
from pathlib import Path
from typing import Any

from scenarios.errors import InputError

_IN_A_REPORT = b'<script type="application/json" id="result">'


def parsed(text: str, path: Path, kind: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path}, row {error.lineno}, column {error.colno}: this is not JSON: {error.msg}."
        ) from None
    except (ValueError, RecursionError):
        raise InputError(f"{path}: this is no {kind} file.") from None


def result_in_report(content: bytes, path: Path) -> Any:
    """The JSON that a report carries, or None if the file is no report."""
    _, found, rest = content.partition(_IN_A_REPORT)
    text = rest.partition(b"</script>")[0].decode(errors="replace")
    return parsed(text, path, "report") if found else None
