//! What makes one fit better than another. That differs from job to job, so it is found by trial.

use crate::Settings;
use crate::catalogue::Catalogue;
use crate::plan::Plan;
use marquetry_sdk::{Engine, Result};

/// The share of the stock that the parts of most value are at first expected to fill.
const EXPECTED_FILL: f64 = 0.85;

#[derive(Clone, Debug)]
pub struct Taste {
    /// The waste that is expected of a step in the front, per length, as a share of the mean part size.
    pub roughness: f64,
    /// A piece that comes to rest more than this many grains past a gap's rim is not in the gap.
    pub reach: f64,
    /// The waste that a part of mean bulk may cause without loss, as a share of that bulk.
    allowance: f64,
    /// That share grows with a part's size to this power, so that large parts go first.
    size_power: f64,
    /// Under `max-value`: the value per area that is just worth placing, as a multiple of the first estimate.
    threshold: f64,
    /// Under `max-value`: how much a part's price rises with its value beyond that.
    greed: f64,
    /// By part: a factor on its price, which grows for parts that tend to be left until last.
    urgencies: Vec<f64>,
}

impl Taste {
    pub fn new(settings: &Settings, catalogue: &Catalogue) -> Self {
        let urgencies = vec![1.0; catalogue.parts.len()];
        Self {
            roughness: settings.roughness,
            reach: 3.0,
            allowance: settings.allowance,
            size_power: 0.5,
            threshold: 1.0,
            greed: 0.15,
            urgencies,
        }
    }

    /// By part: the area that a copy may use up without loss.
    pub fn prices(&self, catalogue: &Catalogue, by_value: bool) -> Vec<f64> {
        let threshold = if by_value { self.threshold * marginal_density(catalogue) } else { 0.0 };
        let price = |(index, &bulk): (usize, &f64)| {
            // A long part is harder to find a place for than a round one of the same area.
            let bounds = catalogue.parts[index].bounds;
            let size = bulk.sqrt() * bounds.width().max(bounds.height()) / catalogue.mean_size.powi(2);
            let allowance = self.allowance * (size / 1.5).powf(self.size_power);
            let merit = catalogue.parts[index].value / (bulk * threshold);
            let appeal = match merit {
                _ if threshold == 0.0 || bulk == 0.0 => 1.0,
                ..1.0 => merit,
                _ => 1.0 + self.greed * merit.ln(),
            };
            bulk * (1.0 + allowance) * appeal * self.urgencies[index]
        };
        catalogue.bulks.iter().enumerate().map(price).collect()
    }

    /// With some of its numbers changed at random; the more so, the greater the `boldness`.
    pub fn varied(&self, engine: &Engine, boldness: f64) -> Result<Self> {
        let factor = |spread: f64| -> Result<f64> {
            let changes = engine.random()? < 0.6;
            Ok(if changes { (boldness * spread * (2.0 * engine.random()? - 1.0)).exp() } else { 1.0 })
        };
        Ok(Self {
            roughness: self.roughness * factor(0.8)?,
            reach: self.reach * factor(0.5)?,
            allowance: self.allowance * factor(0.7)?,
            size_power: (self.size_power * factor(0.8)?).min(1.5),
            threshold: self.threshold * factor(0.2)?,
            greed: self.greed * factor(0.8)?,
            urgencies: self.urgencies.clone(),
        })
    }

    /// With the prices moved towards what the parts cost in a plan.
    pub fn corrected(&self, engine: &Engine, catalogue: &Catalogue, plan: &Plan, by_value: bool) -> Result<Self> {
        let mut corrected = self.clone();
        let rate = engine.random()?;
        let threshold = self.threshold * marginal_density(catalogue);
        let costs = plan.relative_costs(catalogue, &self.prices(catalogue, by_value));
        for (index, urgency) in corrected.urgencies.iter_mut().enumerate() {
            let is_missed =
                plan.left[index] > 0 && catalogue.parts[index].value > 1.1 * threshold * catalogue.bulks[index];
            *urgency *= match by_value {
                true if is_missed => 1.0 + 0.2 * rate,
                true => 1.0,
                false => costs[index].powf(rate),
            };
        }
        Ok(corrected)
    }
}

/// The value per bulk of the last part that gets a place, if the best go first. Zero if there is room for all.
fn marginal_density(catalogue: &Catalogue) -> f64 {
    let stock_area: f64 = catalogue.bins.iter().map(|bin| bin.stock.area * bin.stock.quantity as f64).sum();
    let parts = catalogue.parts.iter().zip(&catalogue.bulks).filter(|(_, bulk)| **bulk > 0.0);
    let mut parts: Vec<(f64, f64)> =
        parts.map(|(part, bulk)| (part.value / bulk, bulk * part.quantity as f64)).collect();
    parts.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut room = EXPECTED_FILL * stock_area;
    let last = parts.iter().find(|(_, bulk)| {
        room -= bulk;
        room < 0.0
    });
    last.map_or(0.0, |part| part.0)
}
