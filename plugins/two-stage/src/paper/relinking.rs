//! Path relinking: the strips of a better solution enter a worse one, one at a time.

use super::strips::Builder;
use crate::meter::Meter;
use crate::strips::{Problem, Stack};

/// The best solution on the paths from each of `elite` to every better one. With `improve`, each
/// solution on a path goes through the improvement phase for strips.
pub fn relink(
    problem: &Problem,
    mut elite: Vec<Stack>,
    improve: bool,
    builder: &mut Builder,
    meter: &mut Meter,
) -> Stack {
    elite.sort_by(|a, b| b.value.total_cmp(&a.value));
    let mut best = elite[0].clone();
    for (rank, guide) in elite.iter().enumerate() {
        for start in &elite[rank + 1..] {
            let mut imposed = Stack::new(problem);
            let mut own = start.strips.clone();
            for strip in &guide.strips {
                if meter.stopped() {
                    return best;
                }
                imposed.push(problem, strip.clone());
                // Strips that no longer fit the height or the demand drop out, and their space is filled again.
                let mut blend = imposed.clone();
                for strip in own {
                    if blend.admits(problem, &strip) {
                        blend.push(problem, strip);
                    }
                }
                builder.refill(&mut blend, None, meter);
                meter.charge(30 * problem.items.len() * blend.strips.len());
                own = blend.strips[imposed.strips.len()..].to_vec();
                best.keep_better(if improve { builder.improve(blend, meter) } else { blend });
            }
        }
    }
    best
}
