//! What a layout achieves, and which of two is better.

use crate::{Form, Job, Layout, Objective, Placement, Sheet};
use marquetry_geometry::{Bounds, Ring, Shape, convex_hull, signed_area};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Figures {
    /// The parts' area over the material used. Under `min-cost` the largest offcut does not count as used.
    pub utilisation: f64,
    /// The used length of all rolls, or of the sheet with the largest offcut: one margin past the last part.
    pub length: f64,
    /// Of the stock, and of the setups.
    pub cost: f64,
    pub value: f64,
    /// The largest area that one sheet has left to the right of its used length.
    pub offcut: f64,
    /// The area of the parts that are not placed.
    pub missing_area: f64,
    pub sheets: u64,
    pub placed: u64,
    pub unplaced: u64,
    /// How many of the placed copies are spares.
    pub spares: u64,
    /// What the missing parts weigh for their priorities. It outweighs their area and value.
    pub(crate) urgency: f64,
    pub(crate) spare_area: f64,
    /// That of all sheets and lengths of roll that are cut from.
    pub(crate) used_area: f64,
    /// What the pipeline's own objective gives the layout, lower being better.
    pub rank: Option<f64>,
}

impl Figures {
    /// The figure that the objective is about.
    pub fn objective_value(&self, objective: Objective) -> f64 {
        match objective {
            Objective::MinLength => self.length,
            Objective::MinCost => self.cost,
            Objective::MaxValue => self.value,
        }
    }

    /// Figures to compare in order, lower being better.
    #[doc(hidden)]
    pub fn ranking(&self, objective: Objective) -> [f64; 3] {
        if let Some(rank) = self.rank {
            return match objective {
                Objective::MaxValue => [self.urgency, rank, -self.value],
                _ => [self.urgency + self.missing_area, rank, self.objective_value(objective)],
            };
        }
        // Spares are worth more than the offcut that they take from.
        let kept = if self.spares > 0 { self.spare_area + self.used_area } else { self.offcut };
        match objective {
            Objective::MinLength => [self.urgency + self.missing_area, self.length, -self.spare_area],
            Objective::MinCost => [self.urgency + self.missing_area, self.cost, -kept],
            Objective::MaxValue => [self.urgency - self.value, self.cost, -self.offcut],
        }
    }

    /// Differences that are only rounding do not count.
    pub fn beats(&self, other: &Self, objective: Objective) -> bool {
        let mut pairs = self.ranking(objective).into_iter().zip(other.ranking(objective));
        pairs.find(|(a, b)| (a - b).abs() > 1e-11 * a.abs().max(b.abs())).is_some_and(|(own, theirs)| own < theirs)
    }
}

/// Measures layouts of one job.
#[derive(Debug)]
pub struct Measurer {
    job: Arc<Job>,
    hulls: Arc<[Ring]>,
    areas: Arc<[f64]>,
    urgencies: Vec<f64>,
}

impl Measurer {
    pub fn new(job: Arc<Job>) -> Self {
        let hulls = job.parts.iter().map(|part| convex_hull(part.shape.points())).collect();
        Self { hulls, areas: job.parts.iter().map(|part| part.shape.area()).collect(), urgencies: job.urgencies(), job }
    }

    /// For a job with the same shapes.
    pub(crate) fn narrowed(&self, job: Arc<Job>) -> Self {
        Self { hulls: self.hulls.clone(), areas: self.areas.clone(), urgencies: job.urgencies(), job }
    }

    /// The bounds of a placed part's true shape.
    pub fn bounds(&self, placement: &Placement) -> Bounds {
        let transform = placement.pose.transform();
        Bounds::around(self.hulls[placement.part].iter().map(|&point| transform.apply(point)))
    }

    /// The x at which a sheet's used length ends.
    pub fn used_end(&self, sheet: &Sheet) -> f64 {
        let ends = sheet.placements.iter().map(|placement| self.bounds(placement).max.x + self.job.margin);
        ends.fold(self.job.stock[sheet.stock].bounds().min.x, f64::max)
    }

    pub fn figures(&self, layout: &Layout) -> Figures {
        let (mut figures, mut material, mut cut) = (Figures::default(), 0.0, 0.0);
        for sheet in layout.sheets.iter().filter(|sheet| !sheet.placements.is_empty()) {
            let (stock, end) = (&self.job.stock[sheet.stock], self.used_end(sheet));
            let (area, offcut) = match &stock.form {
                Form::Roll { width, holes } if holes.is_empty() => (width * end, 0.0),
                Form::Roll { .. } => (stock.shape(end).area(), 0.0),
                Form::Sheet(shape) => (shape.area(), area_right_of(shape, end)),
            };
            if stock.is_roll() {
                figures.length += end;
            } else if figures.sheets == 0 || offcut > figures.offcut {
                (figures.offcut, figures.length) = (offcut, end - stock.bounds().min.x);
            }
            figures.sheets += u64::from(sheet.copies);
            figures.cost += f64::from(sheet.copies) * stock.cost.unwrap_or(area);
            material += f64::from(sheet.copies) * area;
        }
        if self.job.setup_cost() > 0.0 {
            let mut different = layout.clone();
            different.merge_identical_sheets();
            figures.cost += self.job.setup_cost() * different.sheets.len() as f64;
        }
        for (index, placed) in layout.placed_counts(&self.job).into_iter().enumerate() {
            let part = &self.job.parts[index];
            let area = &self.areas[index];
            let missing = u64::from(part.quantity).saturating_sub(placed);
            figures.placed += placed;
            figures.unplaced += missing;
            let spares = placed.saturating_sub(u64::from(part.quantity));
            figures.spares += spares;
            figures.spare_area += spares as f64 * area;
            figures.urgency += missing as f64 * self.urgencies[index];
            figures.value += placed as f64 * part.value.unwrap_or(*area);
            figures.missing_area += missing as f64 * area;
            cut += placed as f64 * area;
        }
        figures.used_area = material;
        if self.job.objective() == Objective::MinCost {
            material -= figures.offcut;
        }
        figures.utilisation = if material > 0.0 { cut / material } else { 0.0 };
        figures
    }
}

/// Pressing every ring flat against the line leaves exactly the area beyond it.
fn area_right_of(shape: &Shape, x: f64) -> f64 {
    let pressed = |ring: &Ring| {
        let mut points = Ring::with_capacity(ring.len() + 4);
        for edge in marquetry_geometry::ring_edges(ring) {
            points.extend((edge.from.x >= x).then_some(edge.from));
            if (edge.from.x >= x) != (edge.to.x >= x) {
                points.push(edge.at((x - edge.from.x) / edge.run().x));
            }
        }
        signed_area(&points)
    };
    shape.rings().iter().map(pressed).sum::<f64>().max(0.0)
}
