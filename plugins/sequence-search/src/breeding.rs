//! Crossover, and the roulette wheel.

use crate::search::{Gene, Order, Random};
use rand::RngExt;
use std::ops::Range;

marquetry_sdk::choices! {
    pub enum Crossover {
        PartiallyMatched = "pmx",
        Order = "order",
    }
}

impl Crossover {
    /// Two children, each with one parent's genes between two random cuts.
    pub fn children(self, first: &Order, second: &Order, random: &mut Random) -> [Order; 2] {
        let cross = match self {
            Self::PartiallyMatched => partially_matched,
            Self::Order => ordered,
        };
        let section = section(first.len(), random);
        [cross(first, second, section.clone()), cross(second, first, section)]
    }
}

/// At least one place of an order.
pub fn section(length: usize, random: &mut Random) -> Range<usize> {
    let (a, b) = (random.random_range(0..length), random.random_range(0..length));
    a.min(b)..a.max(b) + 1
}

/// Swaps the donor's section into place in the other parent.
fn partially_matched(donor: &[Gene], other: &[Gene], section: Range<usize>) -> Order {
    let mut child = other.to_vec();
    let mut place = vec![0; child.len()];
    child.iter().enumerate().for_each(|(index, gene)| place[gene.copy] = index);
    for index in section {
        let (from, displaced) = (place[donor[index].copy], child[index]);
        (child[from], place[displaced.copy]) = (displaced, from);
        (child[index], place[donor[index].copy]) = (donor[index], index);
    }
    child
}

/// Keeps the donor's section, and fills in round from its end with the rest in the other parent's order.
fn ordered(donor: &[Gene], other: &[Gene], section: Range<usize>) -> Order {
    let mut child = donor[section.clone()].to_vec();
    let mut taken = vec![false; donor.len()];
    child.iter().for_each(|gene| taken[gene.copy] = true);
    child.extend(other[section.end..].iter().chain(&other[..section.end]).filter(|gene| !taken[gene.copy]));
    child.rotate_right(section.start);
    child
}

/// An index, with a chance in proportion to its weight. If none has any, each has the same.
pub fn roulette(weights: &[f64], random: &mut Random) -> usize {
    let mut left = random.random::<f64>() * weights.iter().sum::<f64>();
    let hit = weights.iter().position(|weight| {
        left -= weight;
        left < 0.0
    });
    hit.unwrap_or_else(|| random.random_range(0..weights.len()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::moves::tests::order;
    use rand::SeedableRng;

    #[test]
    fn the_crossovers_give_the_children_worked_out_by_their_definitions() {
        let (donor, other) = (order(0..9), order([3, 4, 1, 0, 7, 6, 5, 8, 2]));
        assert_eq!(partially_matched(&donor, &other, 3..7), order([0, 7, 1, 3, 4, 5, 6, 8, 2]));
        assert_eq!(ordered(&donor, &other, 3..7), order([1, 0, 7, 3, 4, 5, 6, 8, 2]));
    }

    #[test]
    fn the_wheel_follows_the_weights() {
        let (mut random, mut hits) = (Random::seed_from_u64(1), [0; 3]);
        (0..4000).for_each(|_| hits[roulette(&[1.0, 0.0, 3.0], &mut random)] += 1);
        assert!(hits[1] == 0 && (900..1100).contains(&hits[0]), "{hits:?}");
    }
}
