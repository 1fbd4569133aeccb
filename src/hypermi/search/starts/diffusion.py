"""Directions that units pass to their neighbours, until each cluster points one way.

In a cluster of thousands of nodes, neighbours share no neighbours, so groups that start as single units
hardly grow. But if every unit keeps turning towards the pull of its neighbours, whatever lead a random
direction has in a cluster multiplies at each step. The steps grow with the logarithm of the cluster's size.
"""

import math
from typing import NamedTuple

import numpy as np

from hypermi.arrays import Flags, Floats, Ints, sums_by
from hypermi.compiling import kernel, prefetch, wide
from hypermi.compiling.vectors import load, store, total
from hypermi.quotient.graph import Quotient, upcoming
from hypermi.quotient.pulls import pair_pull
from hypermi.running import Control

N_FIELDS, WIDTH = 2, 8  # two clusters point the same way in both fields about once in a million pairs
CACHE_LINE = 64
AHEAD = 64  # members between asking for a unit's line and using it
MOST_STEPS = 30
LOCAL = 0.3  # a second step that keeps more of the first shows small clusters, which need no diffusion
SETTLED = 0.99  # the mean cosine between two steps
LEAST_RISE = 0.003  # lone pairs swap their directions for ever, so that mean may level off lower


class Field(NamedTuple):
    """One direction for each unit. Fields are independent, so threads can take one each."""

    lines: Floats  # [unit, 2, WIDTH]: its direction and the pull on it, in one cache line
    lengths: Floats  # by unit: of the pull that set its direction
    means: Floats  # [region, WIDTH]: the pull for each unit of volume
    kept: Floats  # by region: the sum of the cosines between its units' last two directions


class Diffused(NamedTuple):
    directions: Floats  # [unit, field, WIDTH]
    firmness: Floats  # by unit: the length of its pull over the root of its volume, which chance makes equal
    kept: Floats  # by region: the mean cosine between its units' last two directions
    local: Flags  # by region: whether it showed small clusters, so that it was not waited for
    steps: int


def diffused(
    graph: Quotient,
    regions: Ints,
    wanted: Flags,
    like: Diffused | None,
    rng: np.random.Generator,
    control: Control,
) -> Diffused:
    """Diffuse within each region until the `wanted` ones have settled or shown small clusters.

    A diffusion that is to check an earlier one, `like`, waits for small clusters too, in no more steps.
    """
    fields = [_new_field(len(regions), len(wanted), rng) for _ in range(N_FIELDS)]
    volumes, counts = sums_by(regions, graph.volumes), np.bincount(regions)
    scale = len(graph.members) / volumes.sum()  # keeps any weights within the range of 32 bits

    def advance(first: int, stop: int, _: int) -> None:
        for field in fields[first:stop]:
            _pull(field, graph, scale)
            _turn(field, graph, regions, scale * volumes, scale)

    kept, local, steps = np.full(len(wanted), -1.0), np.zeros_like(wanted), 0
    while wanted.any() and steps < (like.steps if like else MOST_STEPS) and not control.expired:
        control.split(advance, N_FIELDS)
        before, kept, steps = kept, np.mean([field.kept for field in fields], axis=0) / counts, steps + 1
        if steps == 2 and not like:
            local = kept > LOCAL
        wanted = wanted & ~local & (kept < SETTLED) & (kept > before + LEAST_RISE)
    directions = np.stack([field.lines[:, 0] for field in fields], axis=1)
    firmness = sum(field.lengths for field in fields) / np.sqrt(graph.volumes)
    return Diffused(directions, firmness, kept, local, steps)


def _new_field(n_units: int, n_regions: int, rng: np.random.Generator) -> Field:
    memory = np.zeros((n_units + 1) * CACHE_LINE, np.uint8)
    lines = memory[-memory.ctypes.data % CACHE_LINE :][: n_units * CACHE_LINE].view(np.float32)
    lines = lines.reshape(n_units, 2, WIDTH)
    lines[:, 0] = rng.random((n_units, WIDTH), np.float32) - np.float32(0.5)
    return Field(
        lines, np.zeros(n_units, np.float32), np.zeros((n_regions, WIDTH), np.float32), np.zeros(n_regions)
    )


@kernel
def _pull(field: Field, graph: Quotient, scale: float) -> None:
    """Add to each unit's pull the directions of those that share its edges."""
    lines, members = field.lines, graph.members
    for index in range(len(graph.edges)):
        edge = graph.edges[index]
        together = 0.0 * load(lines, 0)
        for position in range(edge["start"], edge["stop"]):
            prefetch(lines, 2 * WIDTH * upcoming(members, position, AHEAD))
            member = members[position]
            together = together + load(lines, 2 * wide(member["to"])) * float(member["copies"])
        strength = scale * pair_pull(edge)
        for position in range(edge["start"], edge["stop"]):
            row, copies = 2 * wide(members[position]["to"]), float(members[position]["copies"])
            others = together - load(lines, row) * copies
            store(lines, row + 1, load(lines, row + 1) + others * (strength * copies))


@kernel
def _turn(field: Field, graph: Quotient, regions: Ints, region_volumes: Floats, scale: float) -> None:
    """Point each unit along its pull less its region's mean, without which all would end up alike."""
    lines, means, zero = field.lines, field.means, 0.0 * load(field.lines, 0)
    for region in range(len(field.kept)):
        store(means, region, zero)
        field.kept[region] = 0.0
    for unit in range(len(regions)):
        region = wide(regions[unit])
        store(means, region, load(means, region) + load(lines, 2 * unit + 1))
    for unit in range(len(regions)):
        region = wide(regions[unit])
        share = scale * graph.volumes[unit] / region_volumes[region]
        pull = load(lines, 2 * unit + 1) - load(means, region) * share
        field.lengths[unit] = length = math.sqrt(total(pull * pull) + 1e-30)
        direction = pull * (1.0 / length)
        field.kept[region] += total(direction * load(lines, 2 * unit))
        store(lines, 2 * unit, direction)
        store(lines, 2 * unit + 1, zero)
