//! Geometry as the page draws it. Shapes are sent once for each run; a layout is then only a list of poses.

use marquetry_geometry::{Point, Ring, Shape};
use marquetry_model::{Form, Layout, MarkForm, Owner, Rules, Sheet};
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
    copies: u32,
    /// Of a roll, or of a sheet that the search holds short.
    end: Option<f64>,
    /// Part, x, y, rotation, mirror, locked, overlapping.
    placements: Vec<(usize, f64, f64, f64, bool, bool, bool)>,
    cuts: Vec<[[f64; 2]; 2]>,
    offcuts: Vec<Vec<Vec<[f64; 2]>>>,
}

fn point(point: Point) -> [f64; 2] {
    [point.x, point.y]
}

fn rings(rings: &[Ring]) -> Vec<Vec<[f64; 2]>> {
    rings.iter().map(|ring| ring.iter().copied().map(point).collect()).collect()
}

pub(crate) fn shapes(solution: &Solution) -> Value {
    let job = &solution.job.job;
    let parts = job.parts.iter().map(|part| {
        json!({"id": part.id, "quantity": part.quantity, "area": part.shape.area(), "rings": rings(part.shape.rings())})
    });
    let stock = job.stock.iter().map(|stock| match &stock.form {
        Form::Roll { width, holes } => json!({"id": stock.id, "width": width, "rings": rings(holes.rings())}),
        Form::Sheet(shape) => json!({"id": stock.id, "rings": rings(shape.rings())}),
    });
    json!({"parts": parts.collect::<Value>(), "stock": stock.collect::<Value>(), "marks": marks(&solution.rules)})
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
    layout: &Layout,
    end: impl Fn(usize) -> Option<f64>,
    overlaps: impl Fn(usize, usize) -> bool,
) -> Vec<SheetPicture> {
    let sheets = layout.sheets.iter().enumerate().map(|(number, sheet)| {
        let placements = sheet.placements.iter().enumerate().map(|(index, placement)| {
            let pose = placement.pose;
            (placement.part, pose.x, pose.y, pose.rotation, pose.mirror, placement.locked, overlaps(number, index))
        });
        SheetPicture {
            stock: sheet.stock,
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
    let (layout, stock) = (&solution.layout, &solution.job.job.stock);
    let job = &solution.job.job;
    let used = |sheet: &Sheet| {
        sheet.placements.iter().map(|placement| placement.shape(job).bounds().max.x + job.margin).fold(0.0, f64::max)
    };
    let end = |sheet: usize| match &layout.sheets[..] {
        sheets if !stock[sheets[sheet].stock].is_roll() => None,
        [_] => Some(solution.figures.length),
        sheets => Some(used(&sheets[sheet])),
    };
    Picture { revision: Some(revision), sheets: sheets(layout, end, |_, _| false) }
}

pub(crate) fn working(working: &Working) -> Picture {
    let (end, overlaps) =
        (|sheet: usize| Some(working.limits[sheet]), |sheet: usize, index: usize| working.overlaps[sheet][index]);
    Picture { revision: None, sheets: sheets(&working.layout, end, overlaps) }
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
