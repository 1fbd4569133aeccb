"""``hypermi assign``."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer

import hypermi
from hypermi.cli import options
from hypermi.cli.files import check_files
from hypermi.cli.inputs import Input, takes_input
from hypermi.cli.saving import Saving
from hypermi.cli.terminal import say
from hypermi.errors import InputError

if TYPE_CHECKING:
    from hypermi.hypergraph import Hypergraph
    from hypermi.result import Result


@takes_input
def assign(
    source: Input,
    stored: Annotated[
        str | None,
        typer.Argument(
            metavar="RESULT", help="An earlier result, from cluster -o NAME.json.", show_default=False
        ),
    ] = None,
    truth: options.Truth = None,
    output: options.Output = "-",
    output_format: options.OutputFormat = "auto",
    confidence: options.Confidence = False,
    raw_ids: options.RawIds = False,
    quiet: options.Quiet = False,
) -> None:
    """Place the new nodes of grown data in an earlier result's clusters, which keep their numbers."""
    from hypermi.cli import summary
    from hypermi.cli.label_flags import truth_from
    from hypermi.cli.outputs import Destination, check_raw_ids
    from hypermi.cli.stages import Stages
    from hypermi.loading import load_flat_result

    if source.example and stored is None:
        source, stored = replace(source, file=None), source.file
    if stored is None:
        raise InputError("give the grown FILE and the RESULT that cluster -o NAME.json stored")
    destination = Destination.of_result(output, output_format, raw_ids, confidence)
    check_raw_ids([destination])
    check_files({**source.files, "RESULT": stored, "--truth": truth}, {"the result": output})
    earlier = load_flat_result(stored)
    H = source.load()
    destination.check(H)
    known = truth_from(truth, H, source.encoding)

    earlier = _with_ids_of(H, earlier)
    result, stages = hypermi.assign(H, earlier), Stages()
    posterior = stages.run("--confidence", lambda: hypermi.posterior(H, result)) if confidence else None
    with Saving() as saving:
        written = [output] if destination.save(saving, H, result, posterior) else []
        if not quiet:
            say(*summary.assignment(H, earlier, result, known), *summary.wrote(written))
        stages.finish()


def _with_ids_of(H: Hypergraph, result: Result) -> Result:
    """The result with its ids as `H` has them: one new name in a file of numbers turns 7 into "7"."""
    from hypermi.reading import matcher_of

    matches = map(matcher_of(H).find, result._nodes)
    nodes = tuple(
        node if match is None else match for node, match in zip(result._nodes, matches, strict=True)
    )
    return replace(result, _nodes=nodes) if len(set(nodes)) == len(nodes) else result
