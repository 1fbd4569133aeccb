"""Loading 10^7 incidences beside XGI, each load in a process of its own; and streaming 17Lands files."""

import importlib.util
import tempfile
import warnings
from pathlib import Path

import numpy as np

import hypermi as hm
from benchmarks.measuring import SEEDS, Target, print_table, print_targets, seconds, timed
from benchmarks.memory import in_fresh_process

MEAN_DEGREE = 40
CARDS, PACKS, PICKS = 300, 3, 14
MB = 1e6
# XGI needs a minute or more for each file, so it gets one of each layout, our slowest case among them.
COMPARED = {("edge lines", "integer"), ("long table", "text")}


def main(quick: bool = False) -> None:
    from benchmarks import peers  # not above, where it would count in each loading process's memory

    with_xgi = quick or peers.slow_allowed
    with tempfile.TemporaryDirectory() as folder:
        targets = _tables(Path(folder), 10**4 if quick else 10**7, with_xgi)
        targets.append(_drafts(Path(folder), 10 if quick else 2000))
    print_targets(*targets)


def _tables(folder: Path, n_incidences: int, with_xgi: bool) -> list[Target]:
    rows, targets = [], []
    for ids in ("integer", "text"):
        for layout, path in _write_tables(folder, n_incidences, ids).items():
            (ours, counts), peak = in_fresh_process(_load, path)
            case, each = f"{layout}, {ids} ids", peak / n_incidences
            row = [case, seconds(ours), f"{each:,.0f}", "", ""]
            rows.append(row)
            targets.append((f"{case}: at most 100 bytes an incidence", f"{each:,.0f}", each <= 100))
            if (layout, ids) not in COMPARED:
                continue
            speed = "install XGI and pass --slow-peers", None
            if with_xgi and importlib.util.find_spec("xgi"):
                (theirs, their_counts), their_peak = in_fresh_process(_load_with_xgi, path, layout, ids)
                if their_counts != counts:
                    raise RuntimeError(f"{case}: XGI has {their_counts} nodes and edges, hypermi {counts}")
                row[3:] = seconds(theirs), f"{their_peak / n_incidences:,.0f}"
                speed = f"{theirs / ours:.1f} times", theirs >= 5 * ours
            targets.append((f"{case}: at least 5 times as fast as XGI", *speed))
    print_table(["file", "hypermi", "peak bytes an incidence", "XGI", "its peak bytes"], rows)
    return targets


def _write_tables(folder: Path, n_incidences: int, ids: str) -> dict[str, Path]:
    """The same random edges of 2 to 6 nodes in both layouts. XGI skips the header as a comment."""
    import polars as pl

    random = np.random.default_rng(SEEDS[0])
    sizes = random.integers(2, 7, n_incidences // 2)
    edges = np.repeat(np.arange(len(sizes)), sizes)[:n_incidences]
    edges[-2:] = edges[-3]  # the last edge may have been cut to one node
    prefix = "" if ids == "integer" else "user"
    table = pl.DataFrame({"edge": edges, "node": random.integers(0, n_incidences // MEAN_DEGREE, len(edges))})
    table = table.with_columns(node=prefix + pl.col("node").cast(pl.String))
    paths = {"edge lines": folder / "edges.txt", "long table": folder / "table.csv"}
    table.write_csv(paths["long table"])
    lines = table.group_by("edge", maintain_order=True).agg("node").select(pl.col("node").list.join(","))
    lines.write_csv(paths["edge lines"], include_header=False, quote_style="never")
    return paths


def _load(path: Path) -> tuple[float, tuple[int, int]]:
    """The seconds, with the imports that reading needs, and the numbers of nodes and of edges found."""
    warnings.simplefilter("ignore", hm.Notice)
    H, spent = timed(lambda: hm.read(path))
    set_aside = (notice.split()[0] for notice in H.notices if "fewer than two" in notice)
    return spent, (H.n_nodes, H.n_edges + sum(int(count.replace(",", "")) for count in set_aside))


def _load_with_xgi(path: Path, layout: str, ids: str) -> tuple[float, tuple[int, int]]:
    import xgi

    options = {"delimiter": ",", "nodetype": int if ids == "integer" else None}
    if layout == "edge lines":
        H, spent = timed(xgi.read_edgelist, path, **options)
    else:
        H, spent = timed(xgi.read_bipartite_edgelist, path, comments="edge,node", dual=True, **options)
    return spent, (H.num_nodes, H.num_edges)


def _drafts(folder: Path, n_drafts: int) -> Target:
    rows, peaks, sizes = [], [], []
    for count in (n_drafts, 10 * n_drafts):
        path = _write_drafts(folder / "drafts.csv", count)
        (spent, (_, n_edges)), peak = in_fresh_process(_load, path)
        peaks.append(peak)
        sizes.append(path.stat().st_size)
        rows.append([f"{n_edges:,}", f"{sizes[-1] / MB:,.0f} MB", seconds(spent), f"{peak / MB:,.0f} MB"])
    print_table(["17Lands drafts", "file", "time", "peak memory"], rows)
    more, text = ((pair[1] - pair[0]) / (9 * n_drafts) for pair in (peaks, sizes))
    return (
        "17Lands, ten times longer: memory only for pools (at most 4,000 bytes a draft)",
        f"{more:,.0f} bytes for each further draft of {text:,.0f} bytes",
        more <= 4000,
    )


def _write_drafts(path: Path, n_drafts: int) -> Path:
    """Random picks in the layout of 17Lands, with about as many columns."""
    random = np.random.default_rng(SEEDS[0])
    names = [f"{kind}_Card {card}" for kind in ("pack_card", "pool") for card in range(CARDS)]
    with path.open("wb") as file:
        file.write(",".join(["draft_id", "pack_number", "pick_number", "pick", *names]).encode() + b"\n")
        for draft in range(n_drafts):
            counts = bytearray(b",0" * len(names) + b"\n")
            for turn, card in enumerate(random.integers(0, CARDS, PACKS * PICKS).tolist()):
                file.write(b"%032x,%d,%d,Card %d%b" % (draft, *divmod(turn, PICKS), card, counts))
                counts[2 * (CARDS + card) + 1] += 1
    return path


if __name__ == "__main__":
    main()
