//! The cost of a layout, and a floor under the cost of all that can grow from a partial one.

use super::rows::Row;
use crate::{Nest, Problem};
use marquetry_geometry::Bounds;
use marquetry_model::{Figures, Form, Layout, Objective};

/// What leaving out every part costs, in costs of a usual layout.
const MISSING: f64 = 1000.0;
/// How much the parts' mean place along the stock counts beside the objective.
const PULL: f64 = 0.25;

/// Lower is better, and a part without a place costs more than any arrangement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evaluation {
    /// Of all sheets end to end, less the longest unused end.
    Length,
    /// The waste, in percent.
    Utilisation,
    /// The mean over all rows of the square of the waste in percent. A row ends wherever a cut across the stock misses
    /// every part.
    Rows,
    /// The material's cost less the offcut's, and a pull of the parts towards the start; about 1.
    Objective,
}

pub(super) struct Evaluator {
    evaluation: Evaluation,
    /// By part, for each copy that is missing.
    pub penalties: Vec<f64>,
    /// Of all copies.
    area: f64,
    copies: f64,
    /// By stock, for a unit of area, with the cheapest as 1.
    prices: Vec<f64>,
}

impl Evaluator {
    pub fn new(problem: &Problem, evaluation: Evaluation) -> Self {
        let job = &problem.job;
        let total = |of: &dyn Fn(usize) -> f64| {
            let each = job.parts.iter().enumerate().map(|(index, part)| f64::from(part.quantity) * of(index));
            each.sum::<f64>().max(f64::MIN_POSITIVE)
        };
        let (area, copies) = (total(&|part| problem.parts[part].area), total(&|_| 1.0));
        let worth = total(&|part| job.parts[part].worth());
        let usual = match evaluation {
            Evaluation::Length => {
                area / job.stock.iter().map(|stock| stock.bounds().height()).fold(f64::INFINITY, f64::min)
            }
            Evaluation::Utilisation => 100.0,
            Evaluation::Rows => 1e4,
            Evaluation::Objective => 1.0,
        };
        let share = |part: usize| match job.objective() {
            Objective::MaxValue => job.parts[part].worth() / worth,
            _ => problem.parts[part].area / area + 0.01 / copies,
        };
        let price = |stock: &marquetry_model::Stock| match (&stock.form, stock.cost) {
            (Form::Sheet(shape), Some(cost)) => cost / shape.area(),
            _ => 1.0,
        };
        let cheapest = job.stock.iter().map(price).filter(|&price| price > 0.0).reduce(f64::min).unwrap_or(1.0);
        Self {
            evaluation,
            penalties: (0..job.parts.len()).map(|part| MISSING * usual * share(part)).collect(),
            prices: job.stock.iter().map(|stock| price(stock) / cheapest).collect(),
            area,
            copies,
        }
    }

    pub fn cost(&self, problem: &Problem, layout: &Layout, figures: &Figures) -> f64 {
        let measurer = problem.checker.measurer();
        let sheets = || layout.sheets.iter().filter(|sheet| !sheet.placements.is_empty());
        let each_copy = || sheets().flat_map(|sheet| std::iter::repeat_n(sheet, sheet.copies as usize));
        let ends = || each_copy().map(|sheet| (sheet.stock, measurer.used_end(sheet)));
        let arrangement = match self.evaluation {
            Evaluation::Length => spent(problem, ends(), |_| 1.0),
            Evaluation::Utilisation => 100.0 * (1.0 - figures.utilisation),
            Evaluation::Rows => {
                let wastes = each_copy().flat_map(|sheet| {
                    let spans = sheet.placements.iter().map(|placement| (measurer.bounds(placement), placement.part));
                    squared_wastes(problem, sheet.stock, spans.collect())
                });
                let (sum, count) = wastes.fold((0.0, 0.0), |(sum, count), waste| (sum + waste, count + 1.0));
                sum / f64::max(count, 1.0)
            }
            Evaluation::Objective => {
                let (mut before, mut moment) = (0.0, 0.0);
                for sheet in each_copy() {
                    let (stock, rate) = (problem.stock_bounds(sheet.stock), self.rate(problem, sheet.stock));
                    for placement in &sheet.placements {
                        let along = before + rate * (measurer.bounds(placement).max.x - stock.min.x);
                        moment += along * problem.parts[placement.part].area / self.area;
                    }
                    before += rate * stock.width();
                }
                spent(problem, ends(), |stock| self.rate(problem, stock)) + PULL * moment
            }
        };
        let counts = problem.job.parts.iter().zip(layout.placed_counts(&problem.job));
        let missing = counts.map(|(part, placed)| u64::from(part.quantity).saturating_sub(placed) as f64);
        arrangement + missing.zip(&self.penalties).map(|(count, penalty)| count * penalty).sum::<f64>()
    }

    /// What a unit of the stock's length costs, as a share of what the parts alone would.
    fn rate(&self, problem: &Problem, stock: usize) -> f64 {
        let bounds = problem.stock_bounds(stock);
        let breadth = match &problem.job.stock[stock].form {
            Form::Sheet(shape) => shape.area() / bounds.width(),
            Form::Roll { width, .. } => *width,
        };
        self.prices[stock] * breadth / self.area
    }

    /// Whether everything that grows from the nest costs more than `bar`, missing parts aside.
    pub fn is_above(&self, bar: f64, nest: &Nest, row: Option<&Row>) -> bool {
        let problem = nest.problem();
        let used = (0..nest.sheet_count()).filter(|&sheet| !nest.items(sheet).is_empty());
        let ends = used.map(|sheet| (nest.stock(sheet), nest.used_bounds(sheet).max.x + problem.job.margin));
        let floor = match (self.evaluation, &problem.job.stock[0].form, row) {
            (Evaluation::Length, ..) => spent(problem, ends, |_| 1.0),
            (Evaluation::Objective, ..) => spent(problem, ends, |stock| self.rate(problem, stock)),
            (Evaluation::Utilisation, Form::Roll { width, holes }, _) if holes.is_empty() => {
                100.0 * (1.0 - self.area / (width * ends.map(|(_, end)| end).fold(0.0, f64::max)))
            }
            // At best every part after the finished rows makes a row of its own without waste.
            (Evaluation::Rows, _, Some(Row { before, .. })) => {
                let (mut sum, mut rows) = (0.0, self.copies);
                for sheet in 0..before.sheet_count() {
                    let spans = before
                        .items(sheet)
                        .iter()
                        .map(|item| (problem.bounds(item), problem.variant(item.variant).part));
                    let wastes = squared_wastes(problem, before.stock(sheet), spans.collect());
                    sum += wastes.iter().sum::<f64>();
                    rows -= (before.items(sheet).len() - wastes.len()) as f64;
                }
                sum / rows
            }
            _ => 0.0,
        };
        floor > bar + 1e-9 * bar.abs()
    }
}

/// The sheets' lengths, each at its stock's rate, less the dearest unused end. A sheet is its stock and where its
/// used length ends.
fn spent(problem: &Problem, sheets: impl Iterator<Item = (usize, f64)>, rate: impl Fn(usize) -> f64) -> f64 {
    let (mut all, mut unused) = (0.0, 0.0_f64);
    // Parts that touch overlap by a hair. Rounding that away lets equal lengths cost the same, so searches can drift.
    let step = (32.0 * problem.tolerance).log2().ceil().exp2();
    for (stock, end) in sheets.map(|(stock, end)| (stock, (end / step).round() * step)) {
        let (bounds, rate) = (problem.stock_bounds(stock), rate(stock));
        let last = if problem.job.stock[stock].is_roll() { end } else { bounds.max.x };
        all += rate * (last - bounds.min.x);
        unused = unused.max(rate * (last - end));
    }
    all - unused
}

/// For each row among parts with these bounds.
fn squared_wastes(problem: &Problem, stock: usize, mut spans: Vec<(Bounds, usize)>) -> Vec<f64> {
    spans.sort_by(|a, b| a.0.min.x.total_cmp(&b.0.min.x));
    let mut rows: Vec<(Bounds, f64)> = Vec::new();
    for (bounds, part) in spans {
        let area = problem.parts[part].area;
        match rows.last_mut().filter(|row| bounds.min.x < row.0.max.x - 2.0 * problem.tolerance) {
            Some(row) => *row = (row.0.union(bounds), row.1 + area),
            None => rows.push((bounds, area)),
        }
    }
    let breadth = problem.stock_bounds(stock).height();
    rows.into_iter().map(|(bounds, area)| (100.0 * (1.0 - area / (bounds.width() * breadth))).powi(2)).collect()
}
