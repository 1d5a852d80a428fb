//! A layout's figures in a line or two.

use marquetry_formats::{bound_text, consumption, consumption_by_material};
use marquetry_model::{Figures, Job, Layout, Objective};
use marquetry_runtime::Solution;

pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn headline(job: &Job, layout: &Layout, figures: &Figures) -> String {
    let ordered = figures.placed - figures.spares;
    let placed = match figures.unplaced {
        0 => counted(ordered, "part"),
        unplaced => format!("{ordered} of {}", counted(ordered + unplaced, "part")),
    };
    let spares = if figures.spares > 0 { format!(" and {}", counted(figures.spares, "spare")) } else { String::new() };
    // A bound is for the whole order, and says nothing of a part of it.
    let is_comparable = figures.placed > 0 && unplaced(job, layout).next().is_none();
    let proof = match bound_text(job, layout) {
        _ if layout.optimal => " (optimal)".into(),
        Some(bound) if is_comparable => format!(" (bound {bound})"),
        _ => String::new(),
    };
    let used = consumption(job, layout, figures);
    format!("{placed}{spares} on {used}{proof}: {:.2} % utilisation", 100.0 * figures.utilisation)
}

/// The headline with a remark, the materials, what common lines save, and the parts that are missing.
pub fn of_run<'a>(solution: &'a Solution, remark: &str) -> impl Iterator<Item = String> + use<'a> {
    let Solution { layout, figures, .. } = solution;
    let job = &solution.job.job;
    let details = consumption_by_material(job, layout).into_iter().chain(solution.report().common_lines());
    let headline = format!("{} ({remark})", headline(job, layout, figures));
    [headline].into_iter().chain(details.map(|line| format!("  {line}"))).chain(unplaced(job, layout))
}

/// A line for each part that is missing. Under `max-value` leaving parts out is the point, so there are none.
pub fn unplaced<'a>(job: &'a Job, layout: &'a Layout) -> impl Iterator<Item = String> + 'a {
    let missing = layout.unplaced.iter().filter(|_| job.objective() != Objective::MaxValue);
    missing.map(|entry| format!("unplaced: {} × \"{}\": {}", entry.quantity, job.parts[entry.part].id, entry.reason))
}
