//! `bottom-left`: places the parts one by one, each at the best corner of its feasible region.

use marquetry_sdk::{Description, Engine, Nest, Objective, Options, Part, Plugin, Result, Strategy, Trait};

marquetry_sdk::library![Plugin::strategy::<BottomLeft>()];

marquetry_sdk::choices! {
    enum Order {
        Area = "area",
        Length = "length",
        Job = "job",
    }
}

marquetry_sdk::options! {
    struct BottomLeft {
        /// Which parts go first: those with the largest hull, those with the longest side, or as the job lists them.
        /// Under max-value, the value per area comes before the first two.
        order: Order = Order::Area;
        /// The most area that simplifying its outline adds to a part, as a share.
        detail: f64 = 0.005, 0.0..=1.0;
        /// The most pairs of a shape and a placed part that are looked at. In a larger order the gaps far behind the
        /// front are given up, so that the time grows no faster than the job.
        pairs: usize = 40_000, 1..=1_000_000_000;
    }
}

impl Strategy for BottomLeft {
    fn describe() -> Description {
        let help = "Places the parts greedily, largest first, each at the best corner under the step's criteria.";
        Description::new("bottom-left", help).options::<Self>().traits(Trait::PLACEMENT).traits([Trait::UsesCriteria])
    }

    fn new(engine: &Engine) -> Result<Self> {
        Self::read(engine)
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        // An earlier layout that lacks parts is completed, and competes with a fresh start.
        let lacks_parts = engine.best_figures()?.is_some_and(|figures| figures.unplaced > 0);
        if let Some(earlier) = engine.best()?.filter(|_| lacks_parts) {
            self.complete(engine, &earlier.to_nest(self.detail)?)?;
        }
        if engine.best_figures()?.is_none() || engine.spend(0)? {
            self.complete(engine, &engine.new_nest(self.detail)?)?;
        }
        Ok(())
    }
}

impl BottomLeft {
    fn complete(&self, engine: &Engine, nest: &Nest) -> Result<()> {
        let may_leave_parts = engine.objective()? == Objective::MaxValue;
        let mut placed_any = false;
        let parts = self.ordered(engine.parts()?, may_leave_parts);
        let open_length = if may_leave_parts { f64::INFINITY } else { self.open_length(engine, &parts)? };
        'parts: for part in parts {
            let (mut hurried, reach) = (false, part.bounds.width().max(part.bounds.height()));
            nest.close_behind(open_length.max(2.0 * reach))?;
            while nest.remaining(part.index)? > 0 {
                if !hurried && !engine.spend(0)? {
                    if may_leave_parts && placed_any {
                        break 'parts;
                    }
                    if engine.best_figures()?.is_some_and(|best| best.unplaced == 0) {
                        return Ok(());
                    }
                    // Every part must still be placed.
                    nest.close_behind(reach)?;
                    hurried = true;
                }
                if nest.place_best(part.index)?.is_none() {
                    break;
                }
                placed_any = true;
            }
        }
        engine.offer(&nest.to_layout()?).map(drop)
    }

    /// The length of material that holds as many parts as each shape may be paired with.
    fn open_length(&self, engine: &Engine, parts: &[Part]) -> Result<f64> {
        let shapes = parts.iter().filter(|part| part.twin == part.index).count();
        let (copies, each) = (parts.iter().map(|part| part.quantity).sum::<usize>(), self.pairs / shapes.max(1));
        let area: f64 = parts.iter().map(|part| part.hull_area * part.quantity as f64).sum();
        let width = engine.stocks()?.iter().map(|stock| stock.bounds.height()).fold(f64::INFINITY, f64::min);
        Ok(if copies <= each { f64::INFINITY } else { area / copies as f64 * each as f64 / width })
    }

    fn ordered(&self, mut parts: Vec<Part>, by_value: bool) -> Vec<Part> {
        let size = |part: &Part| match self.order {
            Order::Area => part.hull_area,
            Order::Length => part.bounds.width().max(part.bounds.height()),
            Order::Job => 0.0,
        };
        // In `f32`, values that merely follow the area come out equal.
        let density =
            |part: &Part| if by_value && self.order != Order::Job { (part.value / part.area) as f32 } else { 0.0 };
        parts.sort_by(|a, b| density(b).total_cmp(&density(a)).then(size(b).total_cmp(&size(a))));
        parts
    }
}
