//! `overlap-search`: asks for more than the best layout achieves, lets parts overlap, and moves them until none does.
//!
//! `start` makes a first layout, `fill` gets more parts onto the stock at hand, and `shrink` gets the same parts onto less
//! material. The last two hand each attempt to the `separator`.
//!
//! The search starts from the best layout so far, or from a greedy one of its own. Parts that the layout lacks go
//! wherever they find room. Among a few parts, the best layout may need every one of them turned, or other stock, and
//! no small change leads there. So with at most `few_parts` copies it first tries greedy layouts in many orders and
//! orientations, on fine outlines.
//!
//! The no-fit polygon of two parts gives the exact depth of their overlap, and the way out. The cost of a pair is that
//! depth plus `jump`, times both parts' size factors, times the pair's weight. The `jump` makes one deep overlap
//! cheaper than many shallow ones.
//!
//! A move of an overlapping part has three stages. First its position is refined: each overlap is a wall that the part
//! must get past, and it walks to the cheapest corner of the walls found so far (`steps`). Moves therefore end on
//! vertices, so parts touch exactly and jigsaws close. Second, the part sometimes turns on the spot (`turn_rate`), and
//! that position is refined. Third, it sometimes surveys a random sheet in a random orientation (`survey_rate`). A
//! survey sums the other parts' weighted depth maps into one coarse field of bytes (`cells`, `window`), and refines the
//! lowest cells (`candidates`). Beyond `many_shapes` shapes a survey covers less of the sheet, so that each part meets
//! few others and few no-fit polygons have to be built.
//!
//! A sweep moves each overlapping part once, and is one iteration. After it, the weights of pairs that still overlap
//! grow and all others decay, which drives stubborn pairs apart. An attempt ends at zero overlap, or after `patience`
//! sweeps without progress.
//!
//! A row of parts that has to shift together is slow to do so one part at a time. So relaxing and pressing treat
//! overlaps as springs, and find where their forces balance by limited-memory BFGS. Relaxing slides the parts along the
//! normals of their no-fit polygons, at each new low of an attempt (`relax_after`). If that ends every overlap, the
//! attempt has succeeded. Otherwise the strain that is left tells how near it came. In a large layout only the parts
//! around the overlaps give way. Pressing moves a wall in from the right, and then eases it off (`press_depth`). It
//! works on fine outlines and needs no no-fit polygons, so parts can also turn: each contact gives a force and a
//! torque. Where parts turn freely, moves stay on the listed angles, and more and more of the near misses are pressed
//! as the budget runs out (`harvest`).
//!
//! On a roll, and on sheets once every part is placed, the search tries to use less material. It begins with a descent
//! on coarse outlines (`detail`). A slice is taken out of the roll, or out of the sheet with the largest offcut
//! (`first_cut`, then `cut`). After a failure the descent restarts from a near miss, mostly with two large parts
//! swapped. Parts move between sheets, so the last sheet can empty. With several kinds of stock, sheets are also traded
//! for cheaper ones (`restock_rate`). The smallest parts (`fillers`) stay out until the others have found their
//! arrangement (`fillers_join`). Meanwhile they are placed greedily now and then, so that a run which is stopped early
//! keeps its gains.
//!
//! The threads follow that descent together. If it stalls early in the budget (`stall`, `race_from`), a race begins.
//! Each worker starts fresh descents, half of them with the fillers in from the start. Of those that have stalled
//! equally long, the best third goes on three times as long (`selection`). From `race_until`, all workers follow the
//! best. Under `--iterations` the workers exchange layouts only at fixed counts, so such a run repeats exactly.
//!
//! Where most parts come in pairs, some of those descents are symmetric (`symmetric_rate`): the layout looks the same
//! when turned by half a circle. That leaves half as many parts to arrange, and the best such layouts are often about
//! as dense as the best of all.
//!
//! At the end the descent's layout, or its nearest miss, is pressed. A last squeeze then takes ever thinner slices on
//! fine outlines (`fine_detail`, `squeeze_from`). With free rotation, or stock that has holes or is no rectangle, the
//! squeeze would cost too many new polygons, so the descent goes on instead.
//!
//! Under `max-value`, and when stock runs out, an attempt exchanges one or two neighbours for parts of slightly more
//! area, or forces one more part in. What still overlaps afterwards is taken out. Small losses are accepted, less and
//! less as the budget runs out (`fill_temperature`). In the last quarter of the budget, parts that turn freely also
//! turn out of each other's way.

mod bound;
mod facts;
mod fill;
mod separator;
mod settings;
mod shrink;
mod start;

use facts::Facts;
use marquetry_sdk::{Description, Engine, Objective, Options, Plugin, Result, Strategy, Trait};
use separator::Separator;
use settings::Settings;

marquetry_sdk::library![Plugin::strategy::<OverlapSearch>()];

struct OverlapSearch(Settings);

impl Strategy for OverlapSearch {
    fn describe() -> Description {
        let help = "Takes material away or adds a part, then moves overlapping parts apart by guided local search. \
                    An iteration is one sweep over the overlapping parts.";
        Description::new("overlap-search", help)
            .options::<Settings>()
            .traits(Trait::PLACEMENT)
            .traits([Trait::EveryWorker])
    }

    fn new(engine: &Engine) -> Result<Self> {
        let settings = Settings::read(engine)?;
        settings.warn_of_moved_options(engine)?;
        Ok(Self(settings))
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let settings = &self.0;
        let facts = Facts::read(engine)?;
        let shortest = bound::prove(engine, &facts)?;
        start::make(engine, settings, &facts)?;
        let separator = Separator::new(engine, settings, &facts)?;
        let is_complete = fill::run(&separator)?;
        if is_complete && engine.objective()? != Objective::MaxValue {
            shrink::run(&separator, shortest)?;
        }
        if settings.log_moves {
            engine.log(&format!("worker {} made {} moves", engine.worker()? + 1, separator.moves()))?;
        }
        Ok(())
    }
}

/// Counts iterations, and says whether budget is left and less than the share `until` of it is used.
fn goes_on(engine: &Engine, iterations: usize, until: f64) -> Result<bool> {
    Ok(engine.spend(iterations)? && (until >= 1.0 || engine.progress()? < until))
}
