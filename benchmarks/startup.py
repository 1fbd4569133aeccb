"""`hypermi cluster` on the bundled example, from start to exit, beside importing Numba and SciPy."""

import os
import subprocess
import sys
import tempfile
from statistics import median

from benchmarks.measuring import print_table, print_targets, seconds, timed
from hypermi.datasets.bundled import EXAMPLE_PATH

IMPORT = ("-c", "import numba, scipy.sparse")
CLUSTER = ("-m", "hypermi", "cluster", str(EXAMPLE_PATH))
HELP = ("-m", "hypermi", "--help")


def main(quick: bool = False) -> None:
    with tempfile.TemporaryDirectory() as empty_cache:
        environment = dict(os.environ) if quick else {**os.environ, "NUMBA_CACHE_DIR": empty_cache}

        def run(arguments: tuple[str, ...]) -> tuple[subprocess.CompletedProcess, float]:
            command = [sys.executable, *arguments]
            return timed(subprocess.run, command, env=environment, check=True, capture_output=True, text=True)

        run(IMPORT)
        first_run, first = run(CLUSTER)
        rounds = [[run(each)[1] for each in (IMPORT, CLUSTER, HELP)] for _ in range(1 if quick else 5)]
    base, warm, helping = map(median, zip(*rounds, strict=True))
    times = {"the import": base, "`--help`": helping, "a warm run": warm, "the first run": first}
    print_table(["command", "time"], [(name, seconds(spent)) for name, spent in times.items()])
    told = "compil" in first_run.stderr.lower()
    print_targets(
        ("a warm run takes at most 4 times the import", f"{warm / base:.1f} times", warm <= 4 * base),
        ("the first run takes at most 25 times the import", f"{first / base:.0f} times", first <= 25 * base),
        ("the first run says that it is compiling", "it does" if told else "it does not", told),
    )
