"""The settings that do not go with `sides`."""

from collections.abc import Iterator

from scenarios.line.lines import Line


def side_faults(line: Line) -> Iterator[str]:
    settings = line.settings
    if not line.sides:
        if settings.max_positions:
            yield (
                "max_positions: it needs sides, as in --sides left,right. Without sides, "
                "max_stations limits the line's length."
            )
        return
    refused = {
        "max_parallel": ((settings.max_parallel or 1) > 1, "each side has one worker"),
        "buffer": (settings.buffer is not None, "a line with sides is paced"),
        "max_buffer": (bool(settings.max_buffer), "a line with sides is paced"),
        "crew": (bool(line.crew), "the workers around a workpiece are all alike"),
    }
    for name, (is_given, why) in refused.items():
        if is_given:
            yield f"{name}: it cannot be combined with sides, since {why}. Leave one of them out."
    if settings.method == "hierarchical":
        yield (
            "method: it cannot be combined with sides when it is hierarchical, since that method "
            "knows no waits. So compare, which runs it, takes no sides either. Use plan or run, "
            "with the integrated method."
        )
