"""Measures what a machine is given to do, by reading `.cut.dxf` files with ezdxf.

    python3 benches/cutting.py target/release/marquetry EARLIER_MARQUETRY

The first table has the cut length that common lines save. The second has the travel between cuts, beside that of an
earlier build on the same layouts. All runs are by iterations on one thread, so the figures repeat.
"""

import json
import random
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

from ezdxf.filemanagement import readfile
from ezdxf.math import Vec3
from ezdxf.path import make_path

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
ITERATIONS = 5000
SEEDS = (1, 2, 3)


def straight_edged_jobs() -> dict[str, dict[str, object]]:
    """Orders for a laser, on sheets of 1250 x 625 with a kerf of 0.2."""
    draw = random.Random(1)

    def size() -> int:
        return draw.randrange(60, 300, 5)

    def angle(width: int, height: int) -> list[list[int]]:
        return [[0, 0], [width, 0], [width, 30], [30, 30], [30, height], [0, height]]

    plates = [{"rect": [size(), size()], "quantity": 6} for _ in range(10)]
    gussets = [{"outline": [[0, 0], [size(), 0], [0, size()]], "quantity": 14} for _ in range(5)]
    angles = [{"outline": angle(size(), size()), "quantity": 8} for _ in range(3)]
    orders = {"plates": plates, "gussets": gussets, "mixed": plates[:4] + gussets[:2] + angles}
    return {
        name: {
            "spacing": 0.2,
            "margin": 5,
            "parts": [{"id": f"part-{index}", **part} for index, part in enumerate(parts)],
            "stock": [{"id": "sheet", "rect": [1250, 625]}],
        }
        for name, parts in orders.items()
    }


def solve(binary: str, job: Path, folder: Path, flags: list[str]) -> tuple[float, float, float]:
    """The cut length and the travel in metres, and the utilisation in percent. Leaves `layout.json` in the folder."""
    with tempfile.TemporaryDirectory() as scratch:
        outputs = ["-o", f"{scratch}/{{sheet}}.cut.dxf", "-o", str(folder / "layout.json")]
        subprocess.run([binary, "solve", job, "--threads", "1", *flags, *outputs], check=True, capture_output=True)
        layout = json.loads((folder / "layout.json").read_text())
        cut = 0.0
        travel = 0.0
        for sheet, path in zip(layout["sheets"], sorted(Path(scratch).iterdir()), strict=True):
            drawing = readfile(path)
            if drawing.audit().has_errors:
                sys.exit(f"ezdxf finds errors in sheet {path.name} of {job}")
            position = Vec3()
            for entity in drawing.modelspace().query("*").filter(lambda entity: entity.dxftype() != "TEXT"):
                points = list(make_path(entity).flattening(0.001))
                cut += sheet["copies"] * sum(start.distance(end) for start, end in pairwise(points))
                travel += sheet["copies"] * position.distance(points[0])
                position = points[-1]
    return cut / 1000, travel / 1000, 100 * layout["summary"]["utilisation"]


def common_lines(binary: str, jobs: list[Path], folder: Path) -> None:
    print("| job | each part alone | common lines | with `cut-length` | utilisation, without and with |")
    print("|---|---|---|---|---|")
    for job in jobs:
        totals = [0.0] * 5
        for seed in SEEDS:
            effort = ["--iterations", str(ITERATIONS), "--seed", str(seed)]
            alone, _, _ = solve(binary, job, folder, ["--iterations", "1"])
            common, _, before = solve(binary, job, folder, [*effort, "--common-lines"])
            sought, _, after = solve(binary, job, folder, [*effort, "--common-lines", "--pipeline", "cut-length"])
            totals = [
                total + figure for total, figure in zip(totals, [alone, common, sought, before, after], strict=True)
            ]
        alone, common, sought, before, after = (total / len(SEEDS) for total in totals)
        saved = [f"{length:.1f} m ({100 * (length / alone - 1):+.0f} %)" for length in (common, sought)]
        print(f"| {job.stem} | {alone:.1f} m | {saved[0]} | {saved[1]} | {before:.1f} %, {after:.1f} % |", flush=True)


def travels(binary: str, earlier: str, jobs: list[Path], folder: Path) -> None:
    print("| job | earlier build | this build | ratio |")
    print("|---|---|---|---|")
    for job in jobs:
        _, own, _ = solve(binary, job, folder, ["--iterations", "200"])
        start = (folder / "layout.json").rename(folder / "start.json")
        _, theirs, _ = solve(earlier, job, folder, ["--from", str(start), "--iterations", "0"])
        layouts = [json.loads(path.read_text()) for path in (start, folder / "layout.json")]
        own_places, their_places = ([sheet["placements"] for sheet in layout["sheets"]] for layout in layouts)
        if own_places != their_places:
            sys.exit(f"the earlier build changed the layout of {job}")
        print(f"| {job.stem} | {theirs:.1f} m | {own:.1f} m | {own / theirs:.2f} |", flush=True)


def main() -> None:
    binary, earlier = sys.argv[1:]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        jobs = []
        for name, job in straight_edged_jobs().items():
            jobs.append(folder / f"{name}.json")
            jobs[-1].write_text(json.dumps(job))
        common_lines(binary, jobs, folder)
        print()
        drawings = [str(path) for path in sorted((EXAMPLES / "shops/laser-shop").glob("*.dxf"))]
        drawn = {
            "spacing": 3,
            "parts": [{"id": Path(path).stem, "file": path, "quantity": 10} for path in drawings],
            "stock": [{"id": "sheet", "rect": [1250, 625]}],
        }
        (folder / "laser-shop.json").write_text(json.dumps(drawn))
        travels(binary, earlier, [*jobs, folder / "laser-shop.json", EXAMPLES / "shirts.yaml"], folder)


if __name__ == "__main__":
    main()
