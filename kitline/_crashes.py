"""An error of Kitline's own: one sentence for the user, and the traceback in a file."""

import platform
import tempfile
import traceback
from importlib.metadata import distributions

from cp_model.compiling.failure import missing_runtime


def internal_error(error: BaseException) -> str:
    if advice := missing_runtime(error):
        return advice
    cause = " ".join(f"{type(error).__name__}: {error}".split())[:200].rstrip(":.")
    sentence = f"Kitline failed with an internal error ({cause}), which is no verdict on your line"
    try:
        with tempfile.NamedTemporaryFile(
            "w",
            prefix="kitline-error-",
            suffix=".txt",
            delete=False,
            encoding="utf-8",
            errors="backslashreplace",
        ) as file:
            python = f"Python {platform.python_version()} on {platform.platform()}"
            installed = sorted(f"{each.name} {each.version}" for each in distributions())
            file.write(f"{python}\n{', '.join(installed)}\n\n")
            traceback.print_exception(error, file=file)
    except OSError:
        return f"{sentence}."
    return f"{sentence}; the details for a bug report are in {file.name}"
