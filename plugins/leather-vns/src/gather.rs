//! `gather`: packs the emptiest sheet's parts towards some side or nook, for an objective that values what is left.

use marquetry_sdk::{Description, Engine, Layout, Options, Placement, Point, Result, Strategy, Trait};
use std::f64::consts::TAU;

/// In choosing the order of placing, a part's area is blurred by up to this share.
const BLUR: f64 = 0.5;

marquetry_sdk::options! {
    pub struct Gather {
        /// The share of their area by which outlines may be simplified.
        detail: f64 = 0.005, 0.0..=0.1;
    }
}

impl Strategy for Gather {
    fn describe() -> Description {
        let help = "Packs the parts of the emptiest sheet towards random sides, and keeps what the objective prefers. \
                    An iteration is one placed part.";
        Description::new("gather", help).options::<Self>().traits(Trait::PLACEMENT).traits([Trait::EveryWorker])
    }

    fn new(engine: &Engine) -> Result<Self> {
        Self::read(engine)
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        while engine.spend(1)?
            && let Some(best) = engine.best()?
        {
            if let Some(gathered) = self.gathered(engine, &best)? {
                engine.offer(&gathered)?;
            }
        }
        Ok(())
    }
}

impl Gather {
    /// The parts that lie furthest from one side move as near to it as they can. `None` if one finds no room.
    fn gathered(&self, engine: &Engine, layout: &Layout) -> Result<Option<Layout>> {
        let stocks = engine.stocks()?;
        let parts = engine.parts()?;
        let sheets = layout.sheets()?;
        let unused = |index: &usize| stocks[sheets[*index].stock].area - sheets[*index].filled;
        let Some(emptiest) = (0..sheets.len()).max_by(|a, b| unused(a).total_cmp(&unused(b))) else { return Ok(None) };
        // The other sheets stay in the nest, so that rules which relate parts to each other still see them.
        let nest = layout.to_nest(self.detail)?;
        let sheet = sheets[..emptiest].iter().map(|earlier| earlier.copies).sum();

        let (sine, cosine) = (TAU * engine.random()?).sin_cos();
        let depth = |placement: &Placement| placement.bounds.centre().dot(Point::new(cosine, sine));
        let mut movable: Vec<(usize, Placement)> = nest.placements(sheet)?.into_iter().enumerate().collect();
        movable.retain(|(_, placement)| !placement.locked);
        movable.sort_by(|a, b| depth(&b.1).total_cmp(&depth(&a.1)));
        if engine.random()? < 0.7 {
            movable.truncate(1 + engine.random_below(1 + movable.len() / 3)?);
        }
        movable.sort_by_key(|&(index, _)| std::cmp::Reverse(index));
        let mut order = Vec::new();
        for (index, Placement { part, .. }) in movable {
            nest.remove(sheet, index)?;
            order.push((part, parts[part].area * (1.0 + BLUR * engine.random()?)));
        }
        order.sort_by(|a, b| b.1.total_cmp(&a.1));
        for (part, _) in order {
            match nest.candidates(part, sheet)?.into_iter().min_by(|a, b| depth(a).total_cmp(&depth(b))) {
                Some(placement) if engine.spend(1)? => nest.place(placement)?,
                _ => return Ok(None),
            }
        }
        nest.to_layout().map(Some)
    }
}
