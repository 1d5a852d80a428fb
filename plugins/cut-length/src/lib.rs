//! The objective `cut-length`, which prices cutting beside material, and the strategy `share-edges`, which serves it.

mod edges;
mod prices;
mod search;

use edges::{Edges, Placed};
use marquetry_sdk::{Description, Engine, Layout, Objective, Options, Plugin, Ranking, Result};
use prices::Prices;

marquetry_sdk::library![Plugin::objective::<CutLength>(), Plugin::strategy::<search::ShareEdges>()];

const DEFAULT_CUTTING_COST: f64 = 0.5;

marquetry_sdk::options! {
    struct Settings {
        /// What it costs to cut every part by itself, as a share of what the material in the parts costs.
        cutting_cost: f64 = DEFAULT_CUTTING_COST, 0.0..=1000.0;
    }
}

struct CutLength {
    edges: Edges,
    prices: Prices,
}

impl Ranking for CutLength {
    fn describe() -> Description {
        let help = "The least cost of material and cutting together, where an edge that two parts share is cut once.";
        Description::new("cut-length", help)
            .options::<Settings>()
            .objectives([Objective::MinLength, Objective::MinCost])
            .default_pipeline("shared-edges")
    }

    fn new(engine: &Engine) -> Result<Self> {
        if engine.job_key("common_lines")?.is_none_or(|value| value != true) {
            engine.warn("shared edges are sought, but are still cut twice without `--common-lines`")?;
        }
        let edges = Edges::new(engine)?;
        let prices = Prices::new(engine, &edges, Settings::read(engine)?.cutting_cost)?;
        Ok(Self { edges, prices })
    }

    /// As a multiple of what the material in the parts costs.
    fn rank(&mut self, _: &Engine, layout: &Layout) -> Result<f64> {
        let sheets = layout.sheets()?;
        let mut length = 0.0;
        for (index, sheet) in sheets.iter().enumerate() {
            let placed: Vec<Placed> = layout.placements(index)?.iter().map(|own| self.edges.placed(own)).collect();
            length += sheet.copies as f64 * self.edges.cut_length(placed);
        }
        Ok(self.prices.of_material(&sheets) + self.prices.cut * length)
    }
}
