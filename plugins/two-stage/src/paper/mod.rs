//! The methods of Alvarez-Valdes, Martí, Tamarit and Parajón (2007) for two-stage cutting.

mod pieces;
mod relinking;
pub mod strategies;
mod strips;
#[cfg(test)]
mod tests;

pub use pieces::PieceGrasp;
pub use strips::StripGrasp;

use crate::Random;
use crate::meter::Meter;
use crate::strips::{Problem, Stack};
use rand::seq::{IndexedRandom, SliceRandom};

#[derive(Clone, Copy, Debug)]
pub enum Method {
    /// Tallest items first, or else the best of so many random orders.
    BottomLeft {
        random_orders: u64,
    },
    Strips(StripGrasp),
    Pieces(PieceGrasp),
    /// Relinks the `elite` best solutions of each GRASP.
    Relinking {
        strips: StripGrasp,
        pieces: PieceGrasp,
        elite: usize,
        improve_paths: bool,
    },
}

impl Method {
    pub fn solve(self, problem: &Problem, random: &mut Random, meter: &mut Meter) -> Stack {
        let mut elite = match self {
            Self::BottomLeft { random_orders } => bottom_left(problem, random_orders, random, meter),
            Self::Strips(grasp) => grasp.run(problem, 1, random, meter),
            Self::Pieces(grasp) => grasp.run(problem, 1, random, meter),
            Self::Relinking { strips, pieces, elite, improve_paths } => {
                let mut both = strips.run(problem, elite, random, meter);
                both.extend(pieces.run(problem, elite, random, meter));
                return relinking::relink(
                    problem,
                    both,
                    improve_paths,
                    &mut strips::Builder::new(strips, problem, random),
                    meter,
                );
            }
        };
        elite.swap_remove(0)
    }
}

fn bottom_left(problem: &Problem, random_orders: u64, random: &mut Random, meter: &mut Meter) -> Vec<Stack> {
    let mut order: Vec<usize> = (0..problem.items.len()).collect();
    best_of(random_orders, 1, meter, |meter| {
        if random_orders > 0 {
            order.shuffle(random);
        }
        let mut stack = Stack::new(problem);
        stack.fill_in_order(problem, order.iter().copied());
        meter.charge(20 * order.len() * (1 + stack.strips.len()));
        stack
    })
}

/// The `keep` best different solutions of so many attempts, best first. There is always one.
fn best_of(attempts: u64, keep: usize, meter: &mut Meter, mut attempt: impl FnMut(&mut Meter) -> Stack) -> Vec<Stack> {
    let mut elite = vec![attempt(meter)];
    for _ in 1..attempts {
        if meter.stopped() {
            break;
        }
        let stack = attempt(meter);
        if elite.iter().all(|other| other.left != stack.left) {
            elite.insert(elite.partition_point(|other| other.value >= stack.value), stack);
            elite.truncate(keep);
        }
    }
    elite
}

/// Draws from the restricted candidate list: those that score at least `alpha` times the best.
fn draw<T: Copy>(candidates: &mut Vec<(T, f64)>, alpha: f64, random: &mut Random) -> Option<T> {
    let best = candidates.iter().map(|candidate| candidate.1).fold(0.0, f64::max);
    candidates.retain(|candidate| candidate.1 >= alpha * best);
    candidates.choose(random).map(|candidate| candidate.0)
}
