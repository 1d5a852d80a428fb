//! The library's edge: `geo` polygons, serde, and a search without an end.

use crate::support::Scratch;
use geo_types::{Polygon, Rect};
use marquetry::{Cancel, FromPolygon, Job, JobDocument, Part, Pipeline, Solver, Stock, Stop};
use std::time::Duration;

fn frames() -> Job {
    let rectangle = |from: (f64, f64), to: (f64, f64)| Rect::new(from, to).to_polygon();
    let hole = rectangle((2.0, 2.0), (8.0, 5.0)).exterior().clone();
    let frame = Polygon::new(rectangle((0.0, 0.0), (10.0, 7.0)).exterior().clone(), vec![hole]);
    let sheet = Stock::from_polygon("sheet", &rectangle((100.0, 0.0), (125.0, 8.0)));
    Job::builder().part(Part::from_polygon("frame", &frame).quantity(2)).stock(sheet).build().unwrap()
}

#[test]
fn polygons_go_in_and_come_out_placed() {
    let job = frames();
    assert_eq!(job.parts[0].shape.area(), 52.0);
    let layout = Solver::new(Pipeline::default()).solve(&job, Stop::after_iterations(5)).unwrap();
    let placed: Vec<Polygon> = layout.sheets()[0].placements.iter().map(|own| layout.polygon(own)).collect();
    assert_eq!(placed.iter().map(|polygon| polygon.interiors().len()).collect::<Vec<_>>(), [1, 1]);
    assert!(placed.iter().flat_map(Polygon::exterior).all(|corner| (99.999..125.001).contains(&corner.x)));
}

#[test]
fn what_serde_writes_the_command_reads() {
    let layout = Solver::new(Pipeline::default()).solve(&frames(), Stop::after_iterations(5)).unwrap();
    let job = yaml_serde::to_string(&JobDocument(frames())).unwrap();
    let scratch = Scratch::new();
    scratch.write("job.yaml", &job).write("layout.json", serde_json::to_string(&layout).unwrap());
    scratch.run(&["check", "job.yaml", "layout.json"]).says(0, &["2 parts"]);
    assert_eq!(yaml_serde::from_str::<JobDocument>(&job).unwrap().0.parts[0].shape.area(), 52.0);
    let refusal = yaml_serde::from_str::<JobDocument>("parts: [{id: a, file: Cargo.toml}]").unwrap_err();
    assert!(refusal.to_string().contains("not among the files given"), "{refusal}");
}

#[test]
fn a_search_may_be_given_all_the_time_there_is() {
    let cancel = Cancel::default();
    let mut solver = Solver::new(Pipeline::default()).on_improvement(|_| cancel.cancel());
    assert_eq!(solver.solve(&frames(), Stop::after(Duration::MAX).or_when(&cancel)).unwrap().figures().placed, 2);
}
