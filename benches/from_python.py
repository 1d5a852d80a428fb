"""Solves jobs from Python and by the command, in turn and for the same time, and compares what they yield.

python benches/from_python.py MARQUETRY JOB...
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean

import marquetry

SECONDS = 2
SEEDS = (1, 2, 3)
THREADS = 2


def by_command(binary: str, job: str, seed: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "layout.json"
        flags = ["--time", f"{SECONDS}s", "--seed", str(seed), "--threads", str(THREADS), "-o", str(output)]
        subprocess.run([binary, "solve", job, *flags], check=True, capture_output=True)
        return float(json.loads(output.read_text())["summary"]["utilisation"])


def from_python(job: str, seed: int) -> float:
    return marquetry.solve(marquetry.read(job), time=SECONDS, seed=seed, threads=THREADS).utilisation


def main() -> None:
    binary, *jobs = sys.argv[1:]
    ratios = []
    for job in jobs:
        pairs = [(from_python(job, seed), by_command(binary, job, seed)) for seed in SEEDS]
        python, command = (mean(side) for side in zip(*pairs, strict=True))
        ratios.append(python / command)
        print(f"{Path(job).stem:12} Python {python:.2%}  command {command:.2%}  ratio {ratios[-1]:.4f}")
    print(f"mean ratio {mean(ratios):.4f}")


if __name__ == "__main__":
    main()
