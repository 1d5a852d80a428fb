//! The default strategy for saws, and what all the strategies here share.

use crate::fill::Saw;
use crate::job::{SawRules, Translation};
use crate::meter::Meter;
use crate::order::{Bounds, Keeper, Plan};
use crate::{mending, slanted};
use marquetry_sdk::{Description, Engine, Objective, Options, Result, Strategy, Trait};

/// Once a rule has refused a plan, the rest of the budget beyond this share goes to mending.
const SHARE_IF_REFUSED: f64 = 0.3;

marquetry_sdk::options! {
    pub struct SawSearch {
        /// With three stages or more, the least share of the time that goes to two stages first.
        two_stage_share: f64 = 0.25, 0.0..=1.0;
    }
}

pub fn describe(name: &str, help: &str) -> Description {
    Description::new(name, help).builds_in("guillotine").traits([Trait::HonoursTurns])
}

impl Strategy for SawSearch {
    fn describe() -> Description {
        let help =
            "Cuts panels with a saw: exact search in two stages, beam search in more, column generation for orders.";
        describe("saw-search", help).options::<Self>().traits(Trait::PLACEMENT).traits([Trait::EveryWorker])
    }

    fn new(engine: &Engine) -> Result<Self> {
        SawRules::read(engine)?;
        Self::read(engine)
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        let rules = SawRules::read(engine)?;
        let mut job = Translation::read(engine, &rules)?;
        job.can_mend.set(true);
        if rules.slants {
            job.until = slanted::share_of_rectangles(engine)?;
        }
        let (bounds, best) = publishing(engine, &job, |keeper| {
            // Going on from the best plan in two stages, more stages can only gain.
            if rules.stages > 2 {
                first_saw(engine, &job, self.two_stage_share)?.search(keeper);
            }
            keeper.restart_clock();
            Ok((saw(engine, &job, rules.stages)?.search(keeper), keeper.best.clone()))
        })?;
        let planned = job.layout(engine, &best)?;
        if job.was_refused.get() && engine.best()?.map_or(Ok(true), |found| planned.beats(&found))? {
            return mending::improve(engine, &planned);
        }
        if rules.slants {
            return if engine.has_rules()? { mending::improve(engine, &planned) } else { slanted::improve(engine) };
        }
        // A bound ends the run as soon as it is met, so it waits until the offcut has had its turn.
        match job_bound(engine, &job, bounds, &best)? {
            Some(bound) if job.is_faithful => engine.prove(bound),
            _ => Ok(()),
        }
    }
}

/// What the order's bounds say about the job's objective.
fn job_bound(engine: &Engine, job: &Translation, bounds: Bounds, best: &Plan) -> Result<Option<f64>> {
    let (order, all) = (&job.order, Plan::new(&job.order).missing(&job.order));
    let is_met = bounds.are_met_by(order, best);
    Ok(match engine.objective()? {
        Objective::MaxValue => Some(all - if is_met { best.missing(order) } else { bounds.missing }),
        _ if !best.is_complete() || best.batches.is_empty() => None,
        Objective::MinLength => Some(job.roll_length(bounds.length.min(best.batches[0].pattern.end))),
        _ => Some(bounds.cost.min(best.cost(order))),
    })
}

/// A search that may use all that is left of the budget.
pub fn saw<'a>(engine: &'a Engine, job: &'a Translation, stages: usize) -> Result<Saw<'a>> {
    // Should a call fail, the search stops, and the next call reports why.
    let leaves_off = || {
        let mends = job.was_refused.get() && job.can_mend.get();
        let until = if mends { job.until.min(SHARE_IF_REFUSED) } else { job.until };
        until.is_finite() && engine.progress().is_ok_and(|used| used > until)
    };
    let meter = Meter::new(move |iterations| engine.spend(iterations as usize) == Ok(true) && !leaves_off());
    Ok(Saw::new(&job.order, stages, meter, engine.random_seed()?))
}

/// The two-stage search that comes before one in more stages. Of a count of iterations it gets all, at half price, so
/// that it finds just what it would have found on its own. Of a time it gets `share`, and more while it still gains.
fn first_saw<'a>(engine: &'a Engine, job: &'a Translation, share: f64) -> Result<Saw<'a>> {
    /// In the engine's score: a tenth of a point of utilisation.
    const REAL_GAIN: f64 = 0.001;
    let (count, mut done) = (engine.iterations_left()?, 0);
    let (mut share, mut score) = (share, f64::INFINITY);
    let mut goes_on = move |iterations: usize| -> Result<bool> {
        let (price, used) = ((done + iterations) / 2 - done / 2, engine.progress()?);
        done += iterations;
        if let Some(best) = engine.best_figures()?.filter(|best| best.score < score - REAL_GAIN) {
            (share, score) = (share.max(2.0 * used), best.score);
        }
        Ok(engine.spend(price)? && used < job.until / 2.0 && count.map_or(used < share, |count| done < count))
    };
    let meter = Meter::new(move |iterations| goes_on(iterations as usize) == Ok(true));
    Ok(Saw::new(&job.order, 2, meter, engine.random_seed()?))
}

/// Runs a search whose plans are offered to the engine.
pub fn publishing<T>(engine: &Engine, job: &Translation, search: impl FnOnce(&mut Keeper) -> Result<T>) -> Result<T> {
    let mut offered = Ok(false);
    let offer = |plan: &Plan| {
        let layout = job.layout(engine, plan)?;
        let is_taken = engine.offer(&layout)?;
        if !is_taken && layout.figures()?.placed > 0 && engine.best()?.map_or(Ok(true), |best| layout.beats(&best))? {
            job.was_refused.set(true);
        }
        Ok(is_taken)
    };
    let mut publish = |plan: &Plan| offered = offered.clone().and_then(|_| offer(plan));
    let outcome = search(&mut Keeper::new(&job.order, &mut publish))?;
    offered.map(|_| outcome)
}
