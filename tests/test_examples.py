"""The tutorial's code and the example scripts, run as a reader would run them."""

import os
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def run(command, folder):
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    environment = {**os.environ, "PATH": path, "MPLBACKEND": "Agg"}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def blocks(language):
    tutorial = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    return "\n".join(re.findall(rf"^```{language}\n(.*?)^```", tutorial, re.DOTALL | re.MULTILINE))


def test_the_tutorial_runs(tmp_path):
    run(["sh", "-ec", blocks("sh")], tmp_path)
    assert (tmp_path / "clusters.csv").read_text().startswith("node,cluster")
    assert "bits saved" in run([sys.executable, "-c", blocks("python")], tmp_path)
    assert {"recipes.html", "recipes.json", "scan.png"} <= {path.name for path in tmp_path.iterdir()}


@pytest.mark.parametrize(
    ("script", "found", "written"),
    [
        ("market_baskets.py", "6 clusters of", "baskets.html"),
        ("on_a_cluster.py", "5 clusters of", "scan.ckpt"),
    ],
)
def test_an_example_finds_its_planted_groups(tmp_path, script, found, written):
    assert found in run([sys.executable, ROOT / "examples" / script], tmp_path)
    assert (tmp_path / written).stat().st_size


@pytest.mark.parametrize(
    ("script", "coarse", "fine"),
    [
        (
            "bibliography.py",
            "astronomy,ecology",
            "coral reefs,dark matter,exoplanets,pollinators,pulsars,soil fungi",
        ),
        ("till_export.py", "Food,Home", "Baking,Breakfast,Fixings,Garden,Italian,Painting"),
        ("contact_log.py", "year 7,year 8", "7A,7B,7C,8A,8B,8C"),
    ],
)
def test_a_worked_example_names_the_groups_of_each_level(tmp_path, script, coarse, fine):
    levels = run([sys.executable, ROOT / "examples" / script], tmp_path).split("<Level")[1:]
    names = [",".join(sorted(re.findall(r"(?m)^  (.+?):", level))) for level in levels]
    assert (names[0], names[-1]) == (coarse, fine)
