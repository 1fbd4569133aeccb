"""`hypermi generate`: synthetic hypergraphs with their labels."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from hypermi.atomic import check_writable, descriptor_of
from hypermi.cli.files import check_files
from hypermi.cli.options import Seed
from hypermi.cli.terminal import say
from hypermi.errors import InputError, counted

generate_app = typer.Typer(
    help="Write a synthetic hypergraph and its labels.", subcommand_metavar="MODEL ..."
)

Output = Annotated[
    str, typer.Option("--output", "-o", metavar="OUT", help="The hypergraph's file; - is standard output.")
]
Labels = Annotated[
    str | None,
    typer.Option(metavar="FILE", help="The labels' table; by default NAME.labels.csv beside OUT."),
]
Format = Annotated[
    str, typer.Option("--format", metavar="F", help="The format of OUT; by default its name decides.")
]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="Show no summary.")]
GroupSize = Annotated[int, typer.Option(metavar="N", help="Nodes in each of the two groups.")]
Nodes = Annotated[int, typer.Option("--n-nodes", "-n", metavar="N", help="Nodes in all.")]
Groups = Annotated[int, typer.Option("--n-clusters", "-k", metavar="N", help="Groups.")]
MeanDegree = Annotated[float, typer.Option(metavar="X", help="Edges at a node, on average.")]
EdgeSizes = Annotated[str, typer.Option(metavar="SIZES", help="Such as 3, 2-6 or 2,2,10.")]
Noise = Annotated[float, typer.Option(metavar="P", help="The chance that a member comes from anywhere.")]
DegreeExponent = Annotated[
    float | None, typer.Option(metavar="X", help="Give the nodes power-law degrees; from 2, try 2.5.")
]
Columns = dict[str, list[int]]

MAX_LISTED = 1_000_000  # numbers that a span such as 2-6 may stand for


@generate_app.command("two-groups")
def two_groups(
    p2: Annotated[float, typer.Option("--p2", metavar="P", help="The share of 2-edges inside a group.")],
    p3: Annotated[float, typer.Option("--p3", metavar="P", help="The share of 3-edges inside a group.")],
    group_size: GroupSize = 200,
    seed: Seed = 0,
    output: Output = "-",
    labels: Labels = None,
    format: Format = "auto",
    quiet: Quiet = False,
) -> None:
    """The paper's two groups, with five 2-edges and five 3-edges at a node."""
    from hypermi import generate

    _write(
        lambda: generate.two_groups(p2, p3, group_size=group_size, seed=seed), output, labels, format, quiet
    )


@generate_app.command("unequal-degrees")
def unequal_degrees(
    group_size: GroupSize = 50,
    density: Annotated[float, typer.Option(metavar="X", help="A factor on the rate of every edge.")] = 1.0,
    seed: Seed = 0,
    output: Output = "-",
    labels: Labels = None,
    format: Format = "auto",
    quiet: Quiet = False,
) -> None:
    """The journal's two groups, with a few busy nodes and many quiet ones."""
    from hypermi import generate

    options: dict[str, Any] = {"group_size": group_size, "density": density, "seed": seed}
    _write(lambda: generate.unequal_degrees(**options), output, labels, format, quiet)


@generate_app.command("planted")
def planted(
    nodes: Nodes = 1000,
    clusters: Groups = 10,
    mean_degree: MeanDegree = 40,
    edge_sizes: EdgeSizes = "2-6",
    noise: Noise = 0.3,
    degree_exponent: DegreeExponent = None,
    size_exponent: Annotated[
        float | None, typer.Option(metavar="X", help="Give the groups power-law sizes; try 1.5.")
    ] = None,
    seed: Seed = 0,
    output: Output = "-",
    labels: Labels = None,
    format: Format = "auto",
    quiet: Quiet = False,
) -> None:
    """Many groups; each edge draws most of its members from one of them."""
    from hypermi import generate

    options = _shared(mean_degree, edge_sizes, noise, seed)
    options |= {"degree_exponent": degree_exponent, "size_exponent": size_exponent}
    _write(lambda: generate.planted(nodes, clusters, **options), output, labels, format, quiet)


@generate_app.command("nested")
def nested(
    nodes: Nodes = 1000,
    branching: Annotated[
        str, typer.Option(metavar="N,N,...", help="The parts that each level splits into, coarsest first.")
    ] = "4,5",
    mean_degree: MeanDegree = 20,
    edge_sizes: EdgeSizes = "2-6",
    noise: Annotated[
        str | None,
        typer.Option(
            metavar="P,P,...",
            help="For each level, the chance that a member comes from one level further out.",
        ),
    ] = None,
    seed: Seed = 0,
    output: Output = "-",
    labels: Labels = None,
    format: Format = "auto",
    quiet: Quiet = False,
) -> None:
    """Equal groups within groups; the labels have a column for each level."""
    from hypermi import generate

    try:
        chances = None if noise is None else list(map(float, noise.split(",")))
    except ValueError:
        raise InputError(f"--noise takes a chance for each level, such as 0.1,0.3, not {noise!r}") from None
    parts = _numbers("--branching", branching)
    options = _shared(mean_degree, edge_sizes, chances, seed)
    _write(lambda: generate.nested(nodes, parts, **options), output, labels, format, quiet, _by_level)


@generate_app.command("overlapping")
def overlapping(
    nodes: Nodes = 1000,
    clusters: Groups = 10,
    overlap: Annotated[float, typer.Option(metavar="P", help="The share of nodes in two groups.")] = 0.2,
    mean_degree: MeanDegree = 20,
    edge_sizes: EdgeSizes = "2-6",
    noise: Noise = 0.2,
    degree_exponent: DegreeExponent = None,
    seed: Seed = 0,
    output: Output = "-",
    labels: Labels = None,
    format: Format = "auto",
    quiet: Quiet = False,
) -> None:
    """Equal groups that share nodes; the labels have a row for each membership."""
    from hypermi import generate

    options = _shared(mean_degree, edge_sizes, noise, seed)
    options |= {"overlap": overlap, "degree_exponent": degree_exponent}
    _write(
        lambda: generate.overlapping(nodes, clusters, **options),
        output,
        labels,
        format,
        quiet,
        _by_membership,
    )


@generate_app.command("from-types")
def from_types(
    sizes: Annotated[str, typer.Option(metavar="N,N,...", help="Nodes in each group, such as 50,50,20.")],
    types: Annotated[
        list[str],
        typer.Option(
            "--type",
            metavar="N,N,...=COUNT",
            help="Members from each group, and how many such edges: 2,0,1=300. Once for each type.",
        ),
    ],
    repeats: Annotated[bool, typer.Option("--repeats", help="Let an edge occur more than once.")] = False,
    seed: Seed = 0,
    output: Output = "-",
    labels: Labels = None,
    format: Format = "auto",
    quiet: Quiet = False,
) -> None:
    """Any groups, with an exact number of edges of each type."""
    from hypermi import generate

    groups = _numbers("--sizes", sizes)
    counts: dict[tuple[int, ...], int] = {}
    for text in types:
        if not (found := re.fullmatch(r"(.+)=\s*([0-9]{1,18})", text)):
            raise InputError(f"--type takes members and a count, such as 2,0,1=300, not {text!r}")
        kind = tuple(_numbers("--type", found[1]))
        counts[kind] = counts.get(kind, 0) + int(found[2])
    _write(
        lambda: generate.from_types(groups, counts, repeats=repeats, seed=seed), output, labels, format, quiet
    )


def _shared(mean_degree: float, edge_sizes: str, noise: Any, seed: int) -> dict[str, Any]:
    """The keywords that all generators of many groups take."""
    sizes = _numbers("--edge-sizes", edge_sizes)
    return {"mean_degree": mean_degree, "edge_sizes": sizes, "noise": noise, "seed": seed}


def _numbers(flag: str, text: str) -> list[int]:
    """The numbers in a list such as "2,4-6"."""
    numbers: list[int] = []
    for item in text.split(","):
        found = re.fullmatch(r"([0-9]{1,18})(?:-([0-9]{1,18}))?", item.strip())
        span = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
        if not 0 < len(span) <= MAX_LISTED:
            raise InputError(f"{flag} takes whole numbers with commas, or a span such as 2-6, not {text!r}")
        numbers.extend(span)
    return numbers


def _by_node(labels: dict[int, int]) -> Columns:
    nodes = sorted(labels)
    return {"node": nodes, "cluster": [labels[node] for node in nodes]}


def _by_level(levels: list[dict[int, int]]) -> Columns:
    """The finest level stands as the cluster too, so that the file serves as --truth."""
    columns = {f"level_{depth}": _by_node(level)["cluster"] for depth, level in enumerate(levels, start=1)}
    return _by_node(levels[-1]) | columns


def _by_membership(groups: list[set[int]]) -> Columns:
    rows = sorted((node, number) for number, group in enumerate(groups) for node in group)
    return {"node": [node for node, _ in rows], "cluster": [number for _, number in rows]}


def _write(
    draw: Callable[[], Any],
    output: str,
    labels: str | None,
    format: str,
    quiet: bool,
    columns_of: Callable[[Any], Columns] = _by_node,
) -> None:
    """Check the format and both paths, draw, and write the hypergraph and its labels."""
    import numpy as np

    from hypermi.writers.destination import chosen_format
    from hypermi.writers.hypergraphs import BY_ENDING, FORMATS, write
    from hypermi.writers.tables import table_format, write_table

    chosen_format(output, format, FORMATS, BY_ENDING)
    check_writable(output)
    labels = _labels_beside(output) if labels is None else labels
    check_files({}, {"--output": output, "--labels": labels})
    if labels is not None:
        table_format(labels)
    H, groups = draw()
    write(H, output, format=format)
    columns = columns_of(groups)
    if labels is not None:
        write_table({name: np.array(column) for name, column in columns.items()}, labels)
    if not quiet:
        say(
            f"{', '.join(H._facts())}, in {counted(len(set(columns['cluster'])), 'group')}",
            "give --labels FILE to keep the labels" if labels is None else f"labels: {labels}",
        )


def _labels_beside(output: str) -> str | None:
    """The labels' default file; a stream or a device has nothing beside it."""
    from hypermi.writers.destination import PACKED

    path = Path(output)
    if descriptor_of(output) is not None or (path.exists() and not path.is_file()):
        return None
    stem = re.sub(rf"(?i)(\.hif)?\.[a-z]+({'|'.join(map(re.escape, PACKED))})?$", "", path.name)
    return str(path.with_name(f"{stem}.labels.csv"))
