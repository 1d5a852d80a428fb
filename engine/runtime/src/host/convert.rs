//! Between the engine's types and the SDK's records.

use super::finite;
use marquetry_geometry::{Bounds, Point};
use marquetry_model::{Objective, Placement, Pose};
use marquetry_sdk as sdk;
use marquetry_services::{Item, Problem};

/// To the SDK's form.
pub(crate) trait Convert {
    type Record;

    fn convert(self) -> Self::Record;
}

impl Convert for Point {
    type Record = sdk::Point;

    fn convert(self) -> sdk::Point {
        sdk::Point { x: self.x, y: self.y }
    }
}

impl Convert for Bounds {
    type Record = sdk::Bounds;

    fn convert(self) -> sdk::Bounds {
        sdk::Bounds { left: self.min.x, bottom: self.min.y, right: self.max.x, top: self.max.y }
    }
}

impl Convert for Objective {
    type Record = sdk::Objective;

    fn convert(self) -> sdk::Objective {
        match self {
            Self::MinLength => sdk::Objective::MinLength,
            Self::MaxValue => sdk::Objective::MaxValue,
            _ => sdk::Objective::MinCost,
        }
    }
}

pub(crate) fn placement_record(placement: &Placement, sheet: usize, bounds: Bounds) -> sdk::Placement {
    let Pose { x, y, rotation, mirror } = placement.pose;
    let pose = sdk::Pose { x, y, rotation, mirror };
    sdk::Placement { part: placement.part, sheet, pose, bounds: bounds.convert(), locked: placement.locked }
}

pub(crate) fn item_records(problem: &Problem, items: &[Item]) -> Vec<sdk::Placement> {
    items.iter().map(|item| item_record(problem, item)).collect()
}

pub(crate) fn item_record(problem: &Problem, item: &Item) -> sdk::Placement {
    placement_record(&problem.placement(item), item.sheet as usize, problem.bounds(item))
}

/// From the parts on a sheet and their bounds.
pub(crate) fn sheet_record(
    problem: &Problem,
    stock: usize,
    copies: usize,
    parts: impl Iterator<Item = (usize, Bounds)>,
) -> sdk::Sheet {
    let empty = sdk::Sheet { stock, copies, end: problem.stock_bounds(stock).min.x, filled: 0.0 };
    parts.fold(empty, |sheet, (part, bounds)| sdk::Sheet {
        end: sheet.end.max(bounds.max.x + problem.job.margin),
        filled: sheet.filled + problem.parts[part].area,
        ..sheet
    })
}

pub(crate) fn items_sheet_record<'a>(
    problem: &Problem,
    stock: usize,
    items: impl Iterator<Item = &'a Item>,
) -> sdk::Sheet {
    sheet_record(problem, stock, 1, items.map(|item| (problem.variant(item.variant).part, problem.bounds(item))))
}

pub(crate) fn point(point: sdk::Point) -> sdk::Result<Point> {
    finite([point.x, point.y]).map(|()| Point::new(point.x, point.y))
}

pub(crate) fn pose(sdk::Pose { x, y, rotation, mirror }: sdk::Pose) -> sdk::Result<Pose> {
    finite([x, y, rotation]).map(|()| Pose { x, y, rotation, mirror })
}

/// `sheet` has been checked.
pub(crate) fn item(problem: &Problem, part: usize, sheet: usize, given: sdk::Pose) -> sdk::Result<Item> {
    Ok(problem.item(&Placement::new(super::in_range("part", part, problem.parts.len())?, pose(given)?), sheet))
}
