"""What a partition costs, and what a move would change."""

import importlib
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from hypermi.models.model import Model


class Entry(NamedTuple):
    """A model is imported when it is used, so that its name can be listed without Numba."""

    module: str
    class_name: str
    in_auto: bool  # whether model="auto" tries it


MODELS = {
    "degree-corrected": Entry("degree_corrected", "DegreeCorrected", in_auto=True),
    "uncorrected": Entry("uncorrected", "Uncorrected", in_auto=False),
    "uncorrected-multi": Entry("uncorrected_multi", "UncorrectedMulti", in_auto=False),
    "assortative": Entry("assortative", "Assortative", in_auto=True),
}
ASSORTATIVE = "assortative"


def model_class(name: str) -> "type[Model]":
    """The model of this name."""
    entry = MODELS[name]
    found: type[Model] = getattr(importlib.import_module(f"{__name__}.{entry.module}"), entry.class_name)
    return found
