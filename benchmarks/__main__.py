"""python -m benchmarks [NAME ...]: rerun benchmarks beside their peers and print Markdown tables."""

import argparse
import importlib
import os
import platform
import sys
import traceback
import warnings
from importlib import metadata

import hypermi as hm
from benchmarks import peers
from benchmarks.measuring import Unavailable, seconds, timed
from hypermi.running.cores import available_cores

DEFAULT = (
    "real",
    "speed",
    "accuracy",
    "shuffles",
    "levels",
    "attributes",
    "overlap",
    "planted",
    "generated",
    "scale",
    "walmart",
    "habcd",
    "threshold",
    "confidence",
    "best_known",
    "annealing",
    "chain_speed",
    "loading",
    "startup",
)
ON_REQUEST = ("huge",)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description="Rerun benchmarks beside their peers. HYPERMI_DATA names the folder of real data, "
        "and HYPERMI_RELEASE the src folder of an earlier release to compare with.",
        epilog=f"Run by default: {', '.join(DEFAULT)}. Only on request: {', '.join(ON_REQUEST)}.",
    )
    parser.add_argument("names", nargs="*", metavar="NAME", default=DEFAULT)
    parser.add_argument("--quick", action="store_true", help="tiny sizes, only to see that everything runs")
    parser.add_argument("--slow-peers", action="store_true", help="also run the peers that take minutes")
    options = parser.parse_args(arguments)
    peers.slow_allowed = options.slow_peers
    if unknown := [name for name in options.names if name not in DEFAULT + ON_REQUEST]:
        parser.error(f"no benchmark is called {unknown[0]}; choose from {', '.join(DEFAULT + ON_REQUEST)}")
    print(f"{_setting()}\n")
    if options.quick:
        print("Tiny sizes: these figures say nothing about the targets.\n")
    failed = []
    with warnings.catch_warnings(action="ignore", category=hm.Notice):
        for name in options.names:
            try:
                _run(name, options.quick)
            except Exception:  # the others are still worth their time
                traceback.print_exc()
                failed.append(name)
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}.")


def _run(name: str, quick: bool) -> None:
    benchmark = importlib.import_module(f"benchmarks.{name}")
    print(f"## {name}\n\n{benchmark.__doc__.strip()}\n", flush=True)
    try:
        _, spent = timed(benchmark.main, quick=quick)
    except Unavailable as reason:
        print(f"Skipped: {reason}.\n")
    else:
        print(f"`python -m benchmarks {name}` took {seconds(spent)}.\n", flush=True)


def _setting() -> str:
    wanted = ("hypermi", "numba", "numpy", "igraph", "infomap", "networkit", "scikit-learn", "xgi")
    installed = {package.name: package.version for package in metadata.distributions()}
    versions = ", ".join(f"{name} {installed[name]}" for name in wanted if name in installed)
    load = f", load average {os.getloadavg()[0]:.1f}" if hasattr(os, "getloadavg") else ""
    machine = f"{platform.system()} {platform.machine()}, {available_cores()} cores{load}"
    return f"{machine}; Python {platform.python_version()}, {versions}."


if __name__ == "__main__":
    main()
