import json
import os
import pickle
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy
import pytest
import shapely

import marquetry
from marquetry import Job, MarquetryError, MarquetryWarning, Part, Stock

REPOSITORY = Path(__file__).parents[2]
SHIRTS = REPOSITORY / "examples/shirts.yaml"
WEDGE = [(0, 0), (30, 0), (0, 20)]
FOR_EVER = 1e9


def wedges(**keys):
    return Job([Part("wedge", WEDGE, quantity=4)], Stock("roll", roll=41), **keys)


def test_lists_arrays_and_polygons_make_the_same_job():
    jobs = [Job([Part("wedge", shape)]) for shape in (WEDGE, numpy.array(WEDGE), shapely.Polygon(WEDGE))]
    assert jobs[0].to_dict() == jobs[1].to_dict() == jobs[2].to_dict()


def test_placed_polygons_keep_their_holes_and_their_distance():
    frame = shapely.box(0, 0, 40, 30).difference(shapely.box(5, 5, 20, 25))
    hook = [(0, 0), (25, 0), (25, 6), (6, 6), (6, 14), (0, 14)]
    parts = [Part("frame", frame, quantity=2), Part("hook", hook, quantity=numpy.int64(6), mirror=True)]
    job = Job(parts, Stock("sheet", rect=(100, 70)), spacing=1)
    layout = marquetry.solve(job, iterations=200)
    polygons = layout.polygons()
    assert [len(polygon.interiors) for polygon in polygons] == [own.part == "frame" for own in layout.placements]
    assert len(polygons) == 8
    assert all(shapely.box(0, 0, 100, 70).buffer(1e-3).contains(polygon) for polygon in polygons)
    assert all(own.distance(other) > 0.999 for index, own in enumerate(polygons) for other in polygons[:index])
    assert marquetry.check(job, layout) == []


def test_it_gives_the_placements_of_the_command(tmp_path):
    flags = ["--iterations", "30", "--threads", "1", "--seed", "3", "-o", tmp_path / "out.json"]
    subprocess.run([sys.executable, "-m", "marquetry", "solve", SHIRTS, *flags], check=True)
    layout = marquetry.solve(marquetry.read(SHIRTS), iterations=30, threads=1, seed=3)
    assert layout.to_dict()["sheets"] == json.loads((tmp_path / "out.json").read_text())["sheets"]


def test_the_command_starts_its_own_processes(tmp_path):
    bench = ["bench", SHIRTS, "--pipeline", "min-length", "--iterations", "1", "--seeds", "1"]
    ran = subprocess.run([sys.executable, "-m", "marquetry", *bench], cwd=tmp_path, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    assert json.loads((tmp_path / "bench.jsonl").read_text())["result"]["placed"] == 65


def test_flags_are_keywords(tmp_path):
    (tmp_path / "list.csv").write_text("name,length,width,quantity\nshelf,600,300,4\n")
    job = marquetry.read(tmp_path / "list.csv", sheet=(1300, 700), kerf=3, sets=2, mirror=False)
    assert marquetry.solve(job, pipeline="saw", iterations=20).sheet_count == 2
    with pytest.warns(MarquetryWarning, match="sawable"):
        marquetry.solve(job, iterations=1)
    with pytest.raises(MarquetryError, match="--spacin"):
        marquetry.read(tmp_path / "list.csv", spacin=3)


def test_a_script_is_a_rule_with_options(tmp_path):
    script = tmp_path / "lead.rhai"
    script.write_text(
        "fn options() { #{ lead: 5.0 } }  fn veto(candidate, options) { candidate.bounds.left < options.lead }"
    )
    layout = marquetry.solve(wedges(), script=script, options={"lead": 8}, iterations=100)
    assert min(polygon.bounds[0] for polygon in layout.polygons()) == pytest.approx(8, abs=0.01)
    assert "vetoed" in marquetry.check(wedges(), layout, script=script, options={"lead": 9})[0]


def test_jobs_and_layouts_pickle_without_their_files(tmp_path):
    drawing = tmp_path / "tag.svg"
    drawing.write_text(
        '<svg width="40mm" height="20mm" viewBox="0 0 40 20"><rect x="1" y="1" width="30" height="9"/></svg>'
    )
    pipeline = tmp_path / "own.yaml"
    pipeline.write_text("steps: [bottom-left]")
    layout = marquetry.solve(marquetry.read(drawing, roll=50), pipeline=pipeline, iterations=1)
    stored = pickle.dumps(layout)
    drawing.unlink()
    pipeline.unlink()
    loaded = pickle.loads(stored)
    assert (loaded.placements, loaded.job.to_dict()) == (layout.placements, layout.job.to_dict())
    assert loaded.render("cut.dxf") == layout.render("cut.dxf")
    assert loaded._repr_svg_().startswith("<svg")
    assert loaded.save(tmp_path / "nest.pdf") == [tmp_path / "nest.pdf"]


def test_another_thread_runs_meanwhile_and_ctrl_c_keeps_the_best():
    found = threading.Event()
    threading.Thread(target=lambda: found.wait() and os.kill(os.getpid(), signal.SIGINT)).start()
    layout = marquetry.solve(marquetry.read(SHIRTS), time=FOR_EVER, progress=lambda _: found.set())
    assert layout.interrupted
    assert layout.unplaced == []


def test_what_the_callback_raises_is_passed_on():
    def enough(best):
        raise LookupError(best.placed)

    with pytest.raises(LookupError, match="65"):
        marquetry.solve(marquetry.read(SHIRTS), time=FOR_EVER, progress=enough)


def test_errors_have_the_messages_of_the_command():
    with pytest.raises(MarquetryError, match='outline of part "bow" crosses itself'):
        Job([Part("bow", [(0, 0), (4, 0), (0, 3), (4, 3)])])
    with pytest.raises(MarquetryError, match="did you mean `spacing`"):
        marquetry.solve(wedges(spacng=1))
    with pytest.raises(ValueError, match="seconds"):
        marquetry.solve(wedges(), time=-1)
    heap = [{"part": "wedge", "x": 0, "y": 0}] * 4
    assert "overlap" in marquetry.check(wedges(), {"version": 1, "sheets": [{"stock": "roll", "placements": heap}]})[0]


def test_the_no_fit_polygon_of_two_boxes_is_a_box():
    no_fit = marquetry.no_fit_polygon(shapely.box(0, 0, 10, 6), shapely.box(0, 0, 2, 3))
    assert no_fit.symmetric_difference(shapely.box(-2, -3, 10, 6)).area < 1e-4


def test_the_example_of_the_readme(tmp_path):
    example = (REPOSITORY / "README.md").read_text().split("```python")[1].split("```")[0]
    subprocess.run([sys.executable, "-c", example.replace("time=2", "iterations=5")], cwd=tmp_path, check=True)
    assert (tmp_path / "nest.dxf").exists()
