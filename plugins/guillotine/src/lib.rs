//! The `guillotine` constraint: every cut runs from edge to edge of the piece that it divides.
//!
//! It judges layouts, vetoes placements and plans the cuts. A part counts as its bounding rectangle, or as its convex
//! hull where cuts may run at any angle.

mod cut_list;
mod saw;
mod slanted;
#[cfg(test)]
mod tests;

use cut_list::CutList;
use marquetry_sdk::{
    Constraint, Description, Engine, Error, Layout, Nest, Options, Placement, Plugin, Result, Shape, Stock, Trait,
};
use saw::{Jam, Obstacle, Rect, Saw};
use slanted::SlantedSaw;

marquetry_sdk::library![Plugin::constraint::<Guillotine>()];

marquetry_sdk::choices! {
    enum FirstCut {
        Horizontal = "horizontal",
        Vertical = "vertical",
        Any = "any",
    }
}

marquetry_sdk::choices! {
    enum Angles {
        Right = "right",
        Any = "any",
    }
}

marquetry_sdk::options! {
    struct Settings {
        /// How many rounds of cuts the saw makes, each across the last: a number, or `any`.
        stages: String = "2".into();
        /// The direction of the first cuts across the panel.
        first_cut: FirstCut = FirstCut::Any;
        /// Whether one more cut may take a part down to size after the last stage.
        trimming: bool = true;
        /// `right` cuts along the panel's edges only. `any` also cuts at a slant, in any number of stages.
        angles: Angles = Angles::Right;
        /// Waste is listed as an offcut if its shorter side is at least this share of the panel's.
        least_offcut: f64 = 0.05, 0.0..=1.0;
    }
}

impl Settings {
    /// Slanted cuts come in no rounds, so nothing that is said of rounds can be kept.
    fn check_for_slanted_cuts(&self, engine: &Engine) -> Result<()> {
        let usual = Self::default();
        let limits = [
            ("stages", self.stages != "any" && self.stages != usual.stages),
            ("first_cut", self.first_cut != usual.first_cut),
            ("trimming", self.trimming != usual.trimming),
        ];
        if let Some((option, _)) = limits.into_iter().find(|limit| limit.1) {
            engine.blame_option(option)?;
            return Err(Error::new(format_args!(
                "`{option}` limits the stages of cuts at right angles, and `angles: any` has no stages; leave one of them out"
            )));
        }
        if self.stages != "any" {
            engine.warn("with `angles: any` the saw is not held to 2 stages; add `stages: any` to say so")?;
        }
        Ok(())
    }
}

struct Guillotine {
    settings: Settings,
    stages: usize,
    kerf: f64,
    stocks: Vec<Stock>,
    /// With `angles: any`.
    slanted: Option<SlantedSaw>,
}

impl Constraint for Guillotine {
    fn describe() -> Description {
        Description::new("guillotine", "Allows only layouts that a saw can cut from edge to edge, and lists the cuts.")
            .options::<Settings>()
            .traits([Trait::Vetoes, Trait::ChecksItsVetoes])
            .default_pipeline("saw")
    }

    fn new(engine: &Engine) -> Result<Self> {
        let settings = Settings::read(engine)?;
        let stages = match (settings.stages.as_str(), settings.stages.parse()) {
            ("any", _) => usize::MAX,
            (_, Ok(stages @ 1..)) => stages,
            (other, _) => {
                engine.blame_option("stages")?;
                return Err(Error::new(format_args!(
                    "`stages` must be a whole number from 1, or `any`, not `{other}`"
                )));
            }
        };
        let mut slanted = None;
        if settings.angles == Angles::Any {
            settings.check_for_slanted_cuts(engine)?;
            slanted = Some(SlantedSaw::new(engine)?);
        }
        Ok(Self { settings, stages, kerf: engine.spacing()?, stocks: engine.stocks()?, slanted })
    }

    fn veto(&mut self, nest: &Nest, candidates: &[Placement], mut allowed: &mut [bool]) -> Result<()> {
        let sheets = nest.sheets()?;
        for batch in candidates.chunk_by(|a, b| a.sheet == b.sheet) {
            let stock = sheets[batch[0].sheet].stock;
            let placed = nest.placements(batch[0].sheet)?;
            let admitted = match &mut self.slanted {
                Some(saw) => saw.admits(&self.stocks[stock], placed, batch),
                None => self.saw(stock).admits(rects(&placed), batch.iter().map(|candidate| candidate.bounds.into())),
            };
            allowed.iter_mut().zip(admitted).for_each(|(allowed, admitted)| *allowed &= admitted);
            allowed = &mut allowed[batch.len()..];
        }
        Ok(())
    }

    fn check(&mut self, engine: &Engine, layout: &Layout) -> Result<()> {
        for (index, sheet) in layout.sheets()?.iter().enumerate() {
            let placements = layout.placements(index)?;
            let jam = match &self.slanted {
                Some(saw) => saw.jam(&self.stocks[sheet.stock], &placements),
                None => self.saw(sheet.stock).jam(&rects(&placements)),
            };
            if let Some(jam) = jam {
                engine.fault(index, &self.explain(engine, jam, &placements)?)?;
            }
        }
        Ok(())
    }

    fn annotate(&mut self, engine: &Engine, layout: &Layout) -> Result<()> {
        for (index, sheet) in layout.sheets()?.iter().enumerate() {
            let stock = self.stocks[sheet.stock];
            let least = self.settings.least_offcut * stock.bounds.width().min(stock.bounds.height());
            let offcuts = match &self.slanted {
                Some(saw) => saw.add_cuts(engine, layout, index, &stock, least)?,
                None => self.add_cuts(engine, layout, index, &stock, least)?,
            };
            for mut offcut in offcuts {
                if !stock.is_plain {
                    offcut = offcut.intersection(&engine.stock_shape(sheet.stock)?)?;
                }
                if offcut.area()? > 0.0 {
                    layout.add_offcut(index, &offcut)?;
                }
            }
        }
        Ok(())
    }
}

impl Guillotine {
    fn saw(&self, stock: usize) -> Saw {
        let first_axes: &[usize] = match self.settings.first_cut {
            FirstCut::Horizontal => &[1],
            FirstCut::Vertical => &[0],
            FirstCut::Any => &[1, 0],
        };
        let (trimming, tolerance) = (self.settings.trimming, self.stocks[stock].tolerance);
        Saw { stages: self.stages, first_axes, trimming, kerf: self.kerf, tolerance }
    }

    /// Adds the cuts to a sheet, and returns the outlines of the waste that is at least `least_width` wide.
    fn add_cuts(
        &self,
        engine: &Engine,
        layout: &Layout,
        sheet: usize,
        stock: &Stock,
        least_width: f64,
    ) -> Result<Vec<Shape>> {
        let parts = rects(&layout.placements(sheet)?);
        let plan = CutList::plan(&self.saw(stock.index), stock.bounds.into(), engine.margin()?, &parts);
        let Some(CutList { cuts, waste }) = plan else { return Ok(Vec::new()) };
        cuts.into_iter().try_for_each(|cut| layout.add_cut(sheet, cut))?;
        let wide = waste.into_iter().filter(|rect| rect.size(0).min(rect.size(1)) >= least_width);
        wide.map(|rect| engine.rectangle(rect.into())).collect()
    }

    fn explain(&self, engine: &Engine, mut jam: Jam, placements: &[Placement]) -> Result<String> {
        const NAMED: usize = 4;
        jam.members.sort_unstable();
        let name =
            |&index: &usize| Ok(format!("\"{}\" (placement {})", engine.part_id(placements[index].part)?, index + 1));
        let mut names = jam.members.iter().take(NAMED).map(name).collect::<Result<Vec<_>>>()?.join(", ");
        if jam.members.len() > NAMED {
            names += &format!(" and {} more", jam.members.len() - NAMED);
        }
        let stages = if self.stages == 1 { "1 stage".into() } else { format!("{} stages", self.stages) };
        let start = match self.settings.first_cut {
            FirstCut::Horizontal => ", the first horizontal",
            FirstCut::Vertical => ", the first vertical",
            FirstCut::Any => "",
        };
        Ok(match jam.obstacle {
            Obstacle::Interlocked => {
                format!("it cannot be sawn: no cut from edge to edge passes between parts {names}")
            }
            Obstacle::TooFewStages => format!("it cannot be sawn in {stages}{start}: parts {names} stay joined"),
            Obstacle::NeedsTrimming => {
                format!("it cannot be sawn in {stages} without trimming: parts {names} are not level")
            }
        })
    }
}

fn rects(placements: &[Placement]) -> Vec<Rect> {
    placements.iter().map(|placement| placement.bounds.into()).collect()
}
