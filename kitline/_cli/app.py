"""The commands."""

import io
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from kitline._cli.endings import guarded_output
from kitline._cli.flags import Input, Json, option, with_settings
from scenarios.examples import EXAMPLES

app = typer.Typer(
    help="Plans manual assembly lines: stations, kitting and supermarket, within an energy limit."
    "\n\nTry: kitline run pump",
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)

Handover = Annotated[
    Path | None,
    option("--handover", "After a rebalancing, write the work order to print, as .html.", "FILE"),
]


def _carry_out(command: str, source: str, options: dict[str, Any]) -> None:
    from kitline._cli.session import carry_out

    carry_out(command, source, options)


def _print_version(wanted: bool) -> None:
    if wanted:
        import kitline

        print(f"kitline {kitline.__version__}")
        raise typer.Exit


def _report_for(source: str, plan: Path | None) -> Path:
    """A report that is given as the plan is kept."""
    report = Path(f"{Path(source).stem}-report.html")
    is_read = plan and plan.resolve() == report.resolve()
    return report.with_stem(f"{report.stem}-2") if is_read else report


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_print_version, is_eager=True),
    ] = False,
) -> None:
    pass


@app.command()
@with_settings
def open(
    source: Annotated[
        str | None, typer.Argument(metavar="[INPUT]", help="Without one, the page asks for it.")
    ] = None,
    no_browser: Annotated[bool, option("--no-browser", "Only print the address.")] = False,
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="0 is any free one.")
    ] = 0,
    **options: Any,
) -> None:
    """Open the planning board in the browser."""
    from kitline._cli.board import open_board

    open_board(source, options, port, not no_browser)


@app.command()
@with_settings
def run(source: Input, handover: Handover = None, **options: Any) -> None:
    """Plan, check and simulate, and write the report."""
    options["report"] = options["report"] or _report_for(source, options["plan"])
    _carry_out("run", source, options | {"handover": handover})


@app.command()
@with_settings
def plan(source: Input, handover: Handover = None, **options: Any) -> None:
    """Find the plan with the fewest workers, or rebalance today's."""
    _carry_out("plan", source, options | {"handover": handover})


@app.command()
@with_settings
def check(source: Input, **options: Any) -> None:
    """List every rule that a plan breaks."""
    _carry_out("check", source, options)


@app.command()
@with_settings
def sequence(source: Input, **options: Any) -> None:
    """Order the units of a mix, with the least overload."""
    _carry_out("sequence", source, options)


@app.command()
@with_settings
def simulate(source: Input, **options: Any) -> None:
    """Simulate a given plan, the table's own, or else a new one."""
    _carry_out("simulate", source, options)


@app.command()
@with_settings
def periodicity(
    source: Input,
    periods: Annotated[
        str, option("--periods", "In cycles, or auto. Default: 1-10.", "LIST")
    ] = "1-10",
    **options: Any,
) -> None:
    """Study how often kits should be delivered."""
    _carry_out("periodicity", source, options | {"periods": periods})


@app.command()
@with_settings
def kitting(source: Input, **options: Any) -> None:
    """Study whether kitting would pay, and write the report."""
    options["report"] = options["report"] or Path(f"{Path(source).stem}-kitting.html")
    _carry_out("kitting", source, options)


@app.command()
@with_settings
def compare(source: Input, **options: Any) -> None:
    """Set hierarchical planning beside integrated."""
    _carry_out("compare", source, options)


@app.command()
@with_settings
def sweep(
    source: Input,
    vary: Annotated[
        list[str] | None,
        option("--vary", "A list a,b,c or a range FIRST:LAST:STEP.", "NAME=VALUES"),
    ] = None,
    cache: Annotated[Path | None, option("--cache", "Where points are saved.", "DIR")] = None,
    no_cache: Annotated[bool, option("--no-cache", "Neither save nor reuse points.")] = False,
    **options: Any,
) -> None:
    """Plan and simulate a grid of settings. --method may also be both."""
    options |= {"vary": vary, "cache": not no_cache and (cache or True)}
    _carry_out("sweep", source, options)


@app.command()
@with_settings
def read(source: Input, **options: Any) -> None:
    """Show how a table is understood. --out saves the clean table."""
    from kitline._cli.reading import show_table

    show_table(source, options)


@app.command()
def example(
    name: Annotated[
        str, typer.Argument(metavar="NAME", help=f"{', '.join(EXAMPLES)} or template.")
    ],
    directory: Annotated[Path, typer.Argument(metavar="DIR", help="Made if it is missing.")],
) -> None:
    """Write an example or a template to edit."""
    import kitline
    from kitline._cli.session import session

    with session() as current:
        scenario = kitline.example(name, directory)
        current.say(f"Wrote {scenario} and its task table. Next: kitline run {scenario}")


@app.command()
def generate(
    source: Annotated[
        str | None, typer.Argument(metavar="[INPUT]", help="A benchmark file to add parts to.")
    ] = None,
    tasks: Annotated[int | None, option("--tasks", "Default: 50.", "N")] = None,
    order_strength: Annotated[
        float | None, option("--order-strength", "Share of ordered task pairs. Default: 0.4.", "X")
    ] = None,
    preset: Annotated[str, option("--preset", "light, paper (default) or heavy.", "X")] = "paper",
    seed: Annotated[int, option("--seed", "Default: 0.", "N")] = 0,
    mix: Annotated[
        str | None, option("--mix", "Models as in A=3,B=1, or their number.", "X")
    ] = None,
    parts: Annotated[int | None, option("--parts", "The length of a parts list.", "N")] = None,
    sides: Annotated[
        str | None, option("--sides", "The sides of the workpiece, as in left,right.", "X")
    ] = None,
    out: Annotated[Path | None, option("--out", "Write .csv or .xlsx.", "FILE")] = None,
    json: Json = False,
) -> None:
    """Make a random line with parts and energies."""
    import kitline
    from kitline._cli.session import session
    from kitline._formats import format_of
    from reports.exports.spreadsheet import csv_bytes, workbook_bytes
    from scenarios.commands import Request
    from scenarios.files.loading import load
    from scenarios.files.output import write_whole

    with session(json, out) as current:
        kind = format_of(out, ("csv", "xlsx")) if out else "csv"
        table = kitline.generate(
            source,
            tasks=tasks,
            order_strength=order_strength,
            preset=preset,
            seed=seed,
            mix=mix,
            parts=parts,
            sides=sides,
        )
        if kind == "csv":
            content = csv_bytes(table)
        elif mix or parts or sides:  # with sheets for the parts and the settings
            content = kitline.Table(load(table, {}))._content(kind)
        else:
            content = workbook_bytes({"tasks": table})
        if out:
            write_whole(out, content)
            options: dict[str, Any] = {"cycle_time": 1, "station_area": 3.12}
            if kind == "csv":  # it has no room for settings
                options |= {name: x for name, x in (("mix", mix), ("sides", sides)) if x}
            current.say(f"Wrote {out}. Next: {Request('run', str(out), options, in_shell=True)}")
        if json:
            print(f'{{"tasks": {table.to_json(orient="records")}}}')
        elif not out:
            sys.stdout.write(content.decode("utf-8-sig"))


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    with guarded_output():
        app(prog_name="kitline")
