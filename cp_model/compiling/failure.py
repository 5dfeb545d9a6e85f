"""What Kitline says when numba or OR-Tools cannot be loaded on this machine."""

import sys

_WINDOWS_SIGNS = ("DLL load failed", "or one of its dependencies")
_NEEDS_RUNTIME = (
    "Windows cannot load a library that OR-Tools or numba needs. Install Microsoft's Visual C++ "
    "Redistributable (https://aka.ms/vs/17/release/vc_redist.x64.exe), and start again."
)


def missing_runtime(error: BaseException | None) -> str | None:
    """The advice, if this error or one behind it is Windows' word for a missing library."""
    while error and sys.platform == "win32":
        is_loading = isinstance(error, ImportError | OSError)
        if is_loading and any(sign in str(error) for sign in _WINDOWS_SIGNS):
            return _NEEDS_RUNTIME
        error = error.__cause__ or error.__context__
    return None


def without_numba(error: Exception) -> str:
    cause = " ".join(f"{type(error).__name__}: {error}".split())[:200].rstrip(":.")
    return (
        "numba cannot be used, so large lines are searched far more slowly and may get worse "
        f"plans. {missing_runtime(error) or f'The cause: {cause}.'}"
    )
