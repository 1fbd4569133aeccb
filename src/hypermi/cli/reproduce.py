"""`hypermi reproduce`: an experiment of the paper."""

import importlib
from pathlib import Path
from typing import Annotated, Any

import typer

from hypermi.checks import one_of
from hypermi.cli.execution import run_keywords
from hypermi.cli.options import Checkpoint, Jobs, Quiet, Scheduler, Seed
from hypermi.cli.terminal import columns, say, show
from hypermi.errors import InputError
from hypermi.experiments import EXPERIMENTS, FULL_GRID

SIZE, INPUT = "Size", "Data"


def _size(help: str, least: int = 1, most: int | None = None) -> Any:
    return typer.Option(min=least, max=most, metavar="N", help=help, rich_help_panel=SIZE)


def _input(metavar: str, help: str) -> Any:
    return typer.Option(metavar=metavar, help=help, rich_help_panel=INPUT)


def reproduce(
    name: Annotated[str, typer.Argument(metavar="NAME", help=f"One of {', '.join(EXPERIMENTS)}.")],
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="FOLDER", help="Where the figures and tables go.")
    ] = "reproduction",
    data: Annotated[
        str | None, _input("FOLDER", "The data sets; by default HYPERMI_DATA, or else a download.")
    ] = None,
    drafts: Annotated[str | None, _input("FILE", "cards: a 17Lands draft file.")] = None,
    colours: Annotated[str | None, _input("FILE", "cards: a table of that set's colours.")] = None,
    full: Annotated[
        bool,
        typer.Option(
            "--full", help=f"threshold: the paper's {FULL_GRID} pixels a side; resumes.", rich_help_panel=SIZE
        ),
    ] = False,
    grid: Annotated[int | None, _size("threshold: this many pixels a side, else as --full.", 2, 1001)] = None,
    samples: Annotated[int | None, _size("Hypergraphs for each setting; for a school, repeats.")] = None,
    restarts: Annotated[int | None, _size("Chains, of which the best is kept.")] = None,
    steps: Annotated[int | None, _size("Steps of a chain.")] = None,
    seed: Seed = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    checkpoint: Checkpoint = None,
    quiet: Quiet = False,
) -> None:
    """Run an experiment of the paper, and write figures and tables with its numbers beside ours."""
    from hypermi.experiments.findings import prepared_folder
    from hypermi.experiments.session import Session

    experiment = EXPERIMENTS[one_of("experiment", name, EXPERIMENTS)]
    given = {"data": data, "drafts": drafts, "colours": colours, "full": full or None, "grid": grid}
    given |= {"samples": samples, "runs": restarts, "steps": steps}
    options = _own_options(name, {key: value for key, value in given.items() if value is not None})
    folder = prepared_folder(output, name)
    if "grid" in options and checkpoint is None:
        # Other sizes and seeds get a file of their own, so none is refused for an earlier run's sake.
        parts = [f"{key}{value}" for key, value in sorted({**options, "seed": seed}.items())]
        checkpoint = str(folder / f"{'-'.join([name, *parts])}.checkpoint")
    run = getattr(importlib.import_module(f"hypermi.experiments.{experiment.module}"), experiment.function)
    try:
        with run_keywords(jobs=jobs, scheduler=scheduler, checkpoint=checkpoint, quiet=quiet) as keywords:
            findings = run(Session(name, seed, keywords), **options)
    except KeyboardInterrupt:
        if checkpoint is not None and Path(checkpoint).exists():
            say(f"finished work is kept in {checkpoint}; the same command resumes")
        raise
    written = findings.save(folder, name)
    for table in findings.tables:
        show(table.title, *columns([table.header, *table.rows], table.alignment), "")
    show(*findings.notes)
    if not quiet:
        say(f"wrote {', '.join(path.name for path in written)} in {folder}")


def _own_options(name: str, options: dict[str, Any]) -> dict[str, Any]:
    """The experiment's keywords. A flag that it would ignore is refused, but for the folder of data."""
    taken = {"runs", "steps", *EXPERIMENTS[name].options}
    if "data" not in taken:  # so that one command line serves a loop over all experiments
        options.pop("data", None)
    if stray := sorted(options.keys() - taken):
        users = [other for other, experiment in EXPERIMENTS.items() if stray[0] in experiment.options]
        raise InputError(f"--{stray[0]} is for {', '.join(users)}, not for {name}")
    if options.pop("full", False) and options.setdefault("grid", FULL_GRID) != FULL_GRID:
        raise InputError(f"--full means --grid {FULL_GRID}; give one of the two")
    return options
