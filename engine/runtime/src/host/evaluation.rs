use super::{LARGEST, between, placement};
use crate::boundary::Caller;
use crate::judge::completed;
use marquetry_model::{self as model, Form, Layout, Objective};
use marquetry_sdk::abi::Handle;
use marquetry_sdk::{Figures, Placement, Result};
use marquetry_services::{Nest, Problem};

/// Leaving out an area costs this many times what using that much material does.
const MISSING_PENALTY: f64 = 10.0;

pub(crate) fn figures_record(problem: &Problem, figures: &model::Figures) -> Figures {
    let &model::Figures { utilisation, length, cost, value, offcut, missing_area, .. } = figures;
    let [sheets, placed, unplaced] = [figures.sheets, figures.placed, figures.unplaced].map(|count| count as usize);
    Figures {
        utilisation,
        length,
        cost,
        value,
        offcut,
        missing_area,
        score: score(problem, figures),
        sheets,
        placed,
        unplaced,
    }
}

/// The material used per area of parts, or under `max-value` minus the share of what could at most be gained.
fn score(problem: &Problem, figures: &model::Figures) -> f64 {
    let job = &problem.job;
    let parts = || {
        job.parts
            .iter()
            .zip(problem.parts.iter())
            .map(|(part, facts)| (f64::from(part.quantity), facts.area, part.value.unwrap_or(facts.area)))
    };
    let sheets = || {
        job.stock
            .iter()
            .filter_map(|stock| if let Form::Sheet(shape) = &stock.form { Some((stock, shape.area())) } else { None })
    };
    let used = match job.objective() {
        Objective::MinLength => figures.length * problem.stock_bounds(0).height(),
        Objective::MaxValue => {
            let material: f64 =
                sheets().map(|(stock, area)| stock.quantity.map_or(f64::INFINITY, f64::from) * area).sum();
            let densest = parts().map(|(_, area, value)| value / area).fold(0.0, f64::max);
            let all: f64 = parts().map(|(quantity, _, value)| quantity * value).sum();
            return -figures.value / all.min(densest * material).max(f64::MIN_POSITIVE);
        }
        _ => {
            let prices = sheets().map(|(stock, area)| stock.cost.unwrap_or(area) / area);
            figures.cost / prices.filter(|&price| price > 0.0).reduce(f64::min).unwrap_or(1.0) - figures.offcut
        }
    };
    (used + MISSING_PENALTY * figures.missing_area)
        / parts().map(|(quantity, area, _)| quantity * area).sum::<f64>().max(f64::MIN_POSITIVE)
}

fn measured(caller: &Caller, layout: Handle) -> Result<model::Figures> {
    caller.session.objects.read(layout, |layout| Ok(caller.session.problem()?.checker.measurer().figures(layout)))
}

pub fn figures(caller: &Caller, layout: Handle) -> Result<Figures> {
    Ok(figures_record(caller.session.problem()?, &measured(caller, layout)?))
}

pub fn beats(caller: &Caller, layout: Handle, other: Handle) -> Result<bool> {
    Ok(ranked(caller, layout)?.beats(&ranked(caller, other)?, caller.job().objective()))
}

fn ranked(caller: &Caller, layout: Handle) -> Result<model::Figures> {
    caller.session.objects.read(layout, |layout| caller.session.figures(layout))
}

pub fn rank(caller: &Caller, layout: Handle) -> Result<Option<f64>> {
    Ok(ranked(caller, layout)?.rank)
}

pub fn faults(caller: &Caller, layout: Handle) -> Result<String> {
    let mut layout = caller.session.objects.read(layout, |layout: &Layout| Ok(completed(layout, caller.job())))?;
    let faults = caller.session.gate(&mut layout, &Layout::default(), true)?;
    Ok(faults.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"))
}

pub fn contact(caller: &Caller, nest: Handle, candidates: &[Placement], distance: f64) -> Result<Vec<f64>> {
    caller.session.objects.read(nest, |nest: &Nest| {
        let items =
            candidates.iter().map(|candidate| placement::as_item(nest, candidate)).collect::<Result<Vec<_>>>()?;
        Ok(nest.contact(&items, between("the distance", distance, 0.0, LARGEST)?.max(10.0 * nest.problem().tolerance)))
    })
}
