//! One number for a layout, comparable between jobs. In the usual case it is the utilisation.

use marquetry_model::{Figures, Job, Objective, Part, Stock};

pub(crate) struct Scorer {
    objective: Objective,
    parts_area: f64,
    /// The lowest cost per area of any stock that costs something.
    best_price: f64,
    /// What the stock would hold if parts could be poured into it, the densest value first.
    most_value: f64,
}

impl Scorer {
    pub fn new(job: &Job) -> Self {
        let area = |stock: &Stock| if stock.is_roll() { f64::INFINITY } else { stock.shape(0.0).area() };
        let prices = job.stock.iter().map(|stock| stock.cost.map_or(1.0, |cost| cost / area(stock)));
        let supply = |stock: &Stock| area(stock) * stock.quantity.map_or(f64::INFINITY, f64::from);
        let density_and_area =
            |part: &Part| (part.worth() / part.shape.area(), part.shape.area() * f64::from(part.quantity));
        let mut parts: Vec<(f64, f64)> = job.parts.iter().map(density_and_area).collect();
        parts.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut room, mut most_value) = (job.stock.iter().map(supply).sum::<f64>(), 0.0);
        for &(density, area) in &parts {
            most_value += density * area.min(room);
            room -= area.min(room);
        }
        Self {
            objective: job.objective(),
            parts_area: parts.iter().map(|part| part.1).sum(),
            best_price: prices.filter(|&price| price > 0.0).fold(f64::INFINITY, f64::min),
            most_value,
        }
    }

    /// In per cent. Under a pipeline's own objective it is minus the rank instead, and less where parts are missing.
    pub fn score(&self, figures: &Figures) -> f64 {
        /// Leaving out a share of the parts' area costs this many times that share of the rank.
        const MISSING_PENALTY: f64 = 10.0;
        if let Some(rank) = figures.rank {
            let missing =
                if self.objective == Objective::MaxValue { 0.0 } else { figures.missing_area / self.parts_area };
            return -rank - MISSING_PENALTY * missing * rank.abs();
        }
        let placed_area = self.parts_area - figures.missing_area;
        let yielded = figures.utilisation * placed_area / self.parts_area;
        let share = match self.objective {
            Objective::MinLength => yielded,
            Objective::MaxValue => figures.value / self.most_value,
            _ => {
                let material = placed_area / figures.utilisation + figures.offcut;
                // `min` also covers stock that is free.
                yielded * (self.best_price * material / figures.cost).min(1.0)
            }
        };
        if share.is_finite() { (share * 1e10).round() / 1e8 } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use marquetry_model::{JobBuilder, Layout, Measurer, Placement, Pose, Sheet};
    use std::sync::Arc;

    /// With copies of the first part side by side on one stock.
    fn score(job: JobBuilder, stock: usize, copies: u32) -> f64 {
        let job = Arc::new(job.build().unwrap());
        let at = |copy| Placement::new(0, Pose { x: 10.0 * f64::from(copy), ..Pose::default() });
        let layout = Layout::new(vec![Sheet::new(stock, (0..copies).map(at).collect())]);
        Scorer::new(&job).score(&Measurer::new(job.clone()).figures(&layout))
    }

    fn squares() -> JobBuilder {
        Job::builder().part(Part::rectangle("square", 10.0, 10.0).quantity(2))
    }

    #[test]
    fn leaving_parts_out_lowers_the_score() {
        let job = || squares().stock(Stock::roll("roll", 20.0));
        assert_eq!([2, 1, 0].map(|copies| score(job(), 0, copies)), [50.0, 25.0, 0.0]);
    }

    #[test]
    fn dearer_stock_lowers_the_score() {
        let sheet = |id, cost| Stock::rectangle(id, 20.0, 10.0).cost(cost);
        let job = || squares().stock(sheet("cheap", 4.0)).stock(sheet("dear", 5.0));
        assert_eq!([0, 1].map(|stock| score(job(), stock, 2)), [100.0, 80.0]);
    }

    #[test]
    fn value_is_measured_against_the_most_that_the_stock_could_hold() {
        let job = squares().part(Part::rectangle("gem", 10.0, 10.0).value(300.0)).objective(Objective::MaxValue);
        assert_eq!(score(job.stock(Stock::rectangle("sheet", 20.0, 10.0).quantity(1)), 0, 2), 50.0);
    }
}
