"""Options that several commands share. Each is an annotation: write ``seed: Seed = 0``."""

import re
from typing import Annotated, Any, Literal

import typer

from hypermi.errors import InputError

RUNNING, OUTPUT = "Running", "Output"


def output_flag(*names: str, metavar: str | None = None, help: str) -> Any:
    """An option in the help's panel of outputs."""
    return typer.Option(*names, metavar=metavar, help=help, rich_help_panel=OUTPUT, show_default=False)


Seed = Annotated[int, typer.Option("--seed", min=0, metavar="N", help="The same seed gives the same result.")]
Jobs = Annotated[
    int | None,
    typer.Option(
        "--jobs",
        "-j",
        min=1,
        metavar="N",
        help="Threads to use; by default one a core.",
        rich_help_panel=RUNNING,
    ),
]
Scheduler = Annotated[
    str | None,
    typer.Option(
        "--scheduler",
        metavar="ADDRESS",
        help="Spread the work over this Dask cluster.",
        rich_help_panel=RUNNING,
    ),
]
Checkpoint = Annotated[
    str | None,
    typer.Option(
        "--checkpoint",
        metavar="FILE",
        help="Keep finished work in this file, and resume from it.",
        rich_help_panel=RUNNING,
    ),
]
Quiet = Annotated[
    bool,
    typer.Option(
        "--quiet",
        "-q",
        help="Show no progress and no summary; notices and errors still appear.",
        rich_help_panel=RUNNING,
    ),
]
Effort = Annotated[
    float | None,
    typer.Option("--effort", metavar="X", help="How long to search: 1 by default, and more searches longer."),
]
TimeLimit = Annotated[
    float | None,
    typer.Option(
        "--time-limit",
        metavar="SECONDS",
        help="Stop after this long, with the best so far.",
        rich_help_panel=RUNNING,
    ),
]
Truth = Annotated[
    str | None, typer.Option("--truth", metavar="FILE", help="Known labels, to report ARI and AMI against.")
]
Code = Annotated[
    Literal["bayes", "paper"],
    typer.Option(
        "--code", metavar="CODE", help="The code for description lengths: bayes, or the paper's (paper)."
    ),
]
PAPER_MODELS = "degree-corrected, uncorrected, uncorrected-multi"
Model = Annotated[
    str | None,
    typer.Option("--model", metavar="NAME", help=f"auto (the default), assortative, {PAPER_MODELS}."),
]
Repeats = Annotated[
    Literal["auto", "count", "once"] | None,
    typer.Option(
        "--repeats",
        metavar="HOW",
        help="What a repeated or weighted edge says: auto (learnt; the default), count (each time) or once.",
    ),
]
Attributes = Annotated[
    str | None,
    typer.Option(
        "--attributes", metavar="FILE", help="A table with a row for each node, to cluster by as well."
    ),
]
Output = Annotated[
    str,
    output_flag(
        "--output",
        "-o",
        metavar="FILE",
        help="Write here: .csv, .tsv, .json, .parquet, .xlsx, .hif.json or .tree; add .gz to compress.",
    ),
]
OutputFormat = Annotated[
    str,
    output_flag(
        "--output-format",
        metavar="NAME",
        help="csv, tsv, json, parquet, xlsx, hif or tree, whatever the name.",
    ),
]
Confidence = Annotated[
    bool, output_flag("--confidence", help="Add a column: how sure each label is, from 0 to 1.")
]
RawIds = Annotated[
    bool,
    output_flag("--raw-ids", help="Put no apostrophe before ids that a spreadsheet would run as formulas."),
]


def number_or_range(text: str | None) -> int | range | None:
    """What -k asks for: "9", or "2-12" with both ends included, or "auto"."""
    if text is None or text == "auto":
        return None
    found = re.fullmatch(r"\s*([0-9]{1,18})\s*(?:-\s*([0-9]{1,18})\s*)?", text)
    if not found or not 1 <= int(found[1]) <= int(found[2] or found[1]):
        raise InputError(
            f"-k takes a number from 1, such as 9, or a rising range, such as 2-12, not {text!r}"
        )
    return int(found[1]) if found[2] is None else range(int(found[1]), int(found[2]) + 1)
