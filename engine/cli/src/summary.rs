//! A layout's figures in a line or two.

use marquetry_model::{Figures, Job, Layout, Objective};

/// With six significant digits or so.
pub fn number(value: f64) -> String {
    let scale = 10f64.powf((5.0 - value.abs().max(1e-12).log10().floor()).max(0.0));
    ((value * scale).round() / scale + 0.0).to_string()
}

pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn headline(job: &Job, layout: &Layout, figures: &Figures) -> String {
    let placed = match figures.unplaced {
        0 => counted(figures.placed, "part"),
        unplaced => format!("{} of {}", figures.placed, counted(figures.placed + unplaced, "part")),
    };
    let sheets = counted(figures.sheets, "sheet");
    let used = match job.objective() {
        Objective::MinLength => format!("{} {} of the roll", number(figures.length), job.units),
        Objective::MaxValue => format!("{sheets}, value {}", number(figures.value)),
        _ => format!("{sheets}, cost {}", number(figures.cost)),
    };
    let proof = match layout.bound {
        _ if layout.optimal => " (optimal)".into(),
        Some(bound) if figures.placed > 0 => format!(" (bound {})", number(bound)),
        _ => String::new(),
    };
    format!("{placed} on {used}{proof}: {:.2} % utilisation", 100.0 * figures.utilisation)
}

/// A line for each part that is missing. Under `max-value` leaving parts out is the point, so there are none.
pub fn unplaced<'a>(job: &'a Job, layout: &'a Layout) -> impl Iterator<Item = String> + 'a {
    let missing = layout.unplaced.iter().filter(|_| job.objective() != Objective::MaxValue);
    missing.map(|entry| format!("unplaced: {} × \"{}\": {}", entry.quantity, job.parts[entry.part].id, entry.reason))
}
