"""Pictures of a result, on Matplotlib.

Each function draws on ``ax``, or on a new figure if none is given, and returns the axes.
"""

from hypermi.plot.contingency import confusion
from hypermi.plot.curves import restarts, scan, trace
from hypermi.plot.discs import cluster_map
from hypermi.plot.icicle import hierarchy
from hypermi.plot.matrix import incidence

__all__ = ["cluster_map", "confusion", "hierarchy", "incidence", "restarts", "scan", "trace"]
