//! What a layout uses, in all and of each material.

use crate::{counted, readable};
use marquetry_model::{Figures, Job, Layout, Measurer, Objective, Owner, Sheet, Units};
use std::sync::Arc;

/// The sheets and the unplaced parts of one material.
pub(crate) struct Share {
    pub material: Option<String>,
    pub layout: Layout,
    /// Of its sheets, among those of the whole layout that hold something.
    indices: Vec<usize>,
}

impl Share {
    /// In the order in which the layout has them.
    pub fn all_of(job: &Job, layout: &Layout) -> Vec<Self> {
        fn of(shares: &mut Vec<Share>, material: Option<String>) -> &mut Share {
            let index = shares.iter().position(|share| share.material == material).unwrap_or(shares.len());
            shares.resize_with(shares.len().max(index + 1), || Share {
                material: material.clone(),
                layout: Layout::default(),
                indices: Vec::new(),
            });
            &mut shares[index]
        }
        let mut shares = Vec::new();
        for (index, sheet) in layout.sheets.iter().filter(|sheet| !sheet.placements.is_empty()).enumerate() {
            let share = of(&mut shares, job.material_of_sheet(sheet));
            share.layout.sheets.push(sheet.clone());
            share.indices.push(index);
        }
        for entry in &layout.unplaced {
            of(&mut shares, job.material(Owner::Part(entry.part))).layout.unplaced.push(entry.clone());
        }
        shares
    }

    pub fn name(&self) -> &str {
        self.material.as_deref().unwrap_or("no material")
    }

    pub fn sheets(&self) -> Vec<(usize, &Sheet)> {
        self.indices.iter().copied().zip(&self.layout.sheets).collect()
    }
}

/// What the sheets and their setups cost, if every one has a price. Where one has none, its area stands in for it in the search, and
/// the sum is neither money nor an area.
pub(crate) fn price(job: &Job, layout: &Layout) -> Option<f64> {
    let prices = layout.sheets.iter().map(|sheet| Some(job.stock[sheet.stock].cost? * f64::from(sheet.copies)));
    let has_prices = job.stock.iter().any(|stock| stock.cost.is_some_and(|cost| cost > 0.0));
    prices.sum::<Option<f64>>().filter(|_| has_prices).map(|sum| sum + job.setup_cost() * layout.sheets.len() as f64)
}

/// Of the sheets that are not rolls.
pub(crate) fn sheet_area(job: &Job, layout: &Layout) -> f64 {
    layout.sheets.iter().map(|sheet| job.stock[sheet.stock].shape(0.0).area() * f64::from(sheet.copies)).sum()
}

/// In square metres or square feet, unless it is small.
pub(crate) fn area_text(area: f64, units: Units) -> String {
    let (large, name) = match units {
        Units::Inches => (area / 144.0, "ft²"),
        _ => (area * (units.in_millimetres() / 1000.0).powi(2), "m²"),
    };
    match large {
        ..0.01 => format!("{} {units}²", readable(area)),
        ..0.1 => format!("{large:.3} {name}"),
        _ => format!("{large:.2} {name}"),
    }
}

pub(crate) fn metres(length: f64, units: Units) -> f64 {
    length * units.in_millimetres() / 1000.0
}

/// In metres, or for a job in inches in feet, unless it is short.
pub(crate) fn distance_text(length: f64, units: Units) -> String {
    let (large, name) = if units == Units::Inches { (length / 12.0, "ft") } else { (metres(length, units), "m") };
    if large < 1.0 { format!("{} {units}", readable(length)) } else { format!("{large:.2} {name}") }
}

/// What a layout takes, such as `3 sheets, cost 296`, `2 sheets, 5.95 m²` or `4100 mm of the roll`.
pub fn consumption(job: &Job, layout: &Layout, figures: &Figures) -> String {
    let sheets = counted(figures.sheets, "sheet");
    match (job.objective(), price(job, layout)) {
        (Objective::MinLength, _) => {
            let rolls = if figures.sheets > 1 { format!("{} rolls", figures.sheets) } else { "the roll".into() };
            format!("{} {} of {rolls}", readable(figures.length), job.units)
        }
        (Objective::MaxValue, _) => format!("{sheets}, value {}", readable(figures.value)),
        _ if figures.sheets == 0 => sheets,
        (_, Some(price)) => format!("{sheets}, cost {}", readable(price)),
        (_, None) => format!("{sheets}, {}", area_text(sheet_area(job, layout), job.units)),
    }
}

/// The layout's bound in the terms of [`consumption`], if it can be put in them.
pub fn bound_text(job: &Job, layout: &Layout) -> Option<String> {
    let bound = layout.bound?;
    let is_in_money = job.stock.iter().all(|stock| stock.cost.is_some()) && price(job, layout).is_some();
    if job.objective() != Objective::MinCost || is_in_money {
        return Some(readable(bound).to_string());
    }
    let is_in_area = job.stock.iter().all(|stock| stock.cost.is_none_or(|cost| cost == 0.0)) && job.setup_cost() == 0.0;
    let uses_free_stock = layout.sheets.iter().any(|sheet| job.stock[sheet.stock].cost.is_some());
    (is_in_area && !uses_free_stock).then(|| area_text(bound, job.units))
}

/// A line for each material, unless there is only one.
pub fn consumption_by_material(job: &Job, layout: &Layout) -> Vec<String> {
    let shares = Share::all_of(job, layout);
    if shares.len() < 2 {
        return Vec::new();
    }
    let measurer = Measurer::new(Arc::new(job.clone()));
    let line = |share: &Share| {
        let figures = measurer.figures(&share.layout);
        let used = consumption(job, &share.layout, &figures);
        let parts = counted(figures.placed, "part");
        match figures.placed {
            0 => format!("{}: nothing is placed", share.name()),
            _ => format!("{}: {parts} on {used}: {:.2} % utilisation", share.name(), 100.0 * figures.utilisation),
        }
    };
    shares.iter().map(line).collect()
}
