//! Geometry as the page draws it. Shapes are sent once for each run; a layout is then only a list of poses.

use marquetry_formats::JobFile;
use marquetry_geometry::{Point, Ring, Shape};
use marquetry_model::{Form, Job, MarkForm, Owner, Placement, Rules, Sheet};
use marquetry_runtime::{Regions, Solution, Working};
use serde::Serialize;
use serde_json::{Value, json};

#[derive(Serialize)]
pub(crate) struct Picture {
    /// `None` for a working layout.
    revision: Option<u64>,
    sheets: Vec<SheetPicture>,
}

#[derive(Serialize)]
struct SheetPicture {
    stock: usize,
    material: Option<String>,
    copies: u32,
    /// Of a roll, or of a sheet that the search holds short.
    end: Option<f64>,
    placements: Vec<PlacementPicture>,
    cuts: Vec<[[f64; 2]; 2]>,
    offcuts: Vec<Vec<Vec<[f64; 2]>>>,
}

fn point(point: Point) -> [f64; 2] {
    [point.x, point.y]
}

pub(crate) fn ring(points: &[Point]) -> Vec<[f64; 2]> {
    points.iter().copied().map(point).collect()
}

fn rings(rings: &[Ring]) -> Vec<Vec<[f64; 2]>> {
    rings.iter().map(|points| ring(points)).collect()
}

/// Part, x, y, rotation, mirror, locked, overlapping.
type PlacementPicture = (usize, f64, f64, f64, bool, bool, bool);

pub(crate) fn placement(placement: &Placement, overlaps: bool) -> PlacementPicture {
    let pose = placement.pose;
    (placement.part, pose.x, pose.y, pose.rotation, pose.mirror, placement.locked, overlaps)
}

pub(crate) fn shapes(file: &JobFile, rules: &Rules) -> Value {
    let job = &file.job;
    let parts = job.parts.iter().enumerate().map(|(index, part)| {
        let lines = file.marks(index).into_iter().map(|(role, points)| json!([role, ring(&points)]));
        json!({
            "id": part.id,
            "quantity": part.quantity,
            "area": part.shape.area(),
            "rings": rings(part.shape.rings()),
            "lines": lines.collect::<Value>(),
        })
    });
    let stock = job.stock.iter().map(|stock| match &stock.form {
        Form::Roll { width, holes } => json!({"id": stock.id, "width": width, "rings": rings(holes.rings())}),
        Form::Sheet(shape) => json!({"id": stock.id, "rings": rings(shape.rings())}),
    });
    json!({"parts": parts.collect::<Value>(), "stock": stock.collect::<Value>(), "marks": marks(rules)})
}

fn marks(rules: &Rules) -> Value {
    let regions = rules.marks.iter().filter_map(|mark| {
        let MarkForm::Region(region) = &mark.form else { return None };
        let (owners, index) = match mark.owner {
            Owner::Part(index) => ("parts", index),
            Owner::Stock(index) => ("stock", index),
            Owner::Job => return None,
        };
        Some(json!({"owners": owners, "index": index, "label": mark.label, "rings": rings(region.rings())}))
    });
    regions.collect()
}

fn sheets(
    job: &Job,
    sheets: &[Sheet],
    end: impl Fn(usize) -> Option<f64>,
    overlaps: impl Fn(usize, usize) -> bool,
) -> Vec<SheetPicture> {
    let sheets = sheets.iter().enumerate().map(|(number, sheet)| {
        let placements = sheet.placements.iter().enumerate().map(|(index, it)| placement(it, overlaps(number, index)));
        SheetPicture {
            stock: sheet.stock,
            material: job.material_of_sheet(sheet),
            copies: sheet.copies,
            end: end(number),
            placements: placements.collect(),
            cuts: sheet.cuts.iter().map(|cut| [cut.from, cut.to].map(point)).collect(),
            offcuts: sheet.offcuts.iter().map(Shape::rings).map(rings).collect(),
        }
    });
    sheets.collect()
}

pub(crate) fn best(revision: u64, solution: &Solution) -> Picture {
    of_sheets(revision, &solution.job.job, &solution.layout.sheets)
}

pub(crate) fn of_sheets(revision: u64, job: &Job, all: &[Sheet]) -> Picture {
    let right = |placement: &Placement| {
        let transform = placement.pose.transform();
        job.parts[placement.part].shape.outline().iter().map(|&corner| transform.apply(corner).x).fold(0.0, f64::max)
    };
    let used = |sheet: &Sheet| sheet.placements.iter().map(right).fold(0.0, f64::max) + job.margin;
    let end = |sheet: usize| job.stock[all[sheet].stock].is_roll().then(|| used(&all[sheet]));
    Picture { revision: Some(revision), sheets: sheets(job, all, end, |_, _| false) }
}

pub(crate) fn working(working: &Working) -> Picture {
    let end = |sheet: usize| Some(working.limits[sheet]);
    let overlaps = |sheet: usize, index: usize| working.overlaps[sheet][index];
    Picture { revision: None, sheets: sheets(&working.job.job, &working.layout.sheets, end, overlaps) }
}

pub(crate) fn regions(regions: &Regions) -> Value {
    json!({
        "turns": regions.turns.iter().map(|pose| json!([pose.rotation, pose.mirror])).collect::<Value>(),
        "turn": regions.turn,
        "centre": regions.centre.map(point),
        "feasible": rings(regions.feasible.rings()),
        "noFit": regions.no_fit.iter().map(|polygon| rings(polygon)).collect::<Vec<_>>(),
    })
}
