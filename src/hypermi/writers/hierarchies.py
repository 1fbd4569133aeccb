"""Saving a hierarchy in any format."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from hypermi.atomic import FilePath, check_writable
from hypermi.writers.destination import chosen_format, opened
from hypermi.writers.infomap_tree import write_tree
from hypermi.writers.records import Tree
from hypermi.writers.tables import TABLE_WRITERS, TABLES_BY_ENDING, IdColumn, frame_of

if TYPE_CHECKING:
    import pandas as pd

FORMATS = (*TABLE_WRITERS, "json", "tree")
BY_ENDING = {".json": "json", ".tree": "tree", **TABLES_BY_ENDING}


def save_hierarchy(tree: Tree, path: FilePath, *, format: str = "auto", raw_ids: bool = False) -> None:
    """See `Hierarchy.save`."""
    format = chosen_format(path, format, FORMATS, BY_ENDING)
    check_writable(path)
    with opened(path) as stream:
        if format == "json":
            from hypermi.writers.envelope import as_json
            from hypermi.writers.stored_hierarchies import stored_hierarchy

            stream.write(as_json(stored_hierarchy(tree)))
        elif format == "tree":
            write_tree(tree, stream)
        else:
            TABLE_WRITERS[format]({"node": IdColumn(tree.nodes), **level_columns(tree)}, stream, raw_ids)


def hierarchy_frame(tree: Tree) -> "pd.DataFrame":
    """The column node, then `level_columns`."""
    return frame_of({"node": IdColumn(tree.nodes), **level_columns(tree)})


def level_columns(tree: Tree) -> dict[str, NDArray[Any]]:
    """level_1 (the coarsest) and on; then, if a group gathers separate pieces, separate: 1 for its nodes."""
    columns = {f"level_{depth}": level for depth, level in enumerate(tree.levels, start=1)}
    gathered = [
        level == last for level, last in zip(tree.levels, tree.unlinked, strict=True) if last is not None
    ]
    return {**columns, "separate": np.any(gathered, axis=0).astype(np.int8)} if gathered else columns
