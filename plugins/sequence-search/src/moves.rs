//! The moves that lead from an order to a neighbour.

use crate::search::{Gene, Order, Random, Search};
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

marquetry_sdk::choices! {
    pub enum Move {
        Random = "random",
        NextDoor = "next-door",
        Collect = "collect",
        Insert = "insert",
        Mixed = "mixed",
    }
}

marquetry_sdk::options! {
    pub struct Moves {
        /// How an order changes: `random` swaps two parts, `next-door` two adjacent ones, `collect` gathers all copies
        /// of a shape at one of them, `insert` takes a part elsewhere, and `mixed` is `random` or `insert`.
        neighbour: Move = Move::Random;
        /// The share of moves that turn a part instead. At 0 the criteria choose every orientation.
        rotation: f64 = 0.5, 0.0..=1.0;
    }
}

/// The copies that a move was about, the lower first.
pub type Touched = [usize; 2];

impl Moves {
    pub const SWAPS: Self = Self { neighbour: Move::Random, rotation: 0.0 };

    pub fn turning(&self) -> bool {
        self.rotation > 0.0
    }

    /// A neighbour of an order that is not empty.
    pub fn neighbour(&self, search: &mut Search, order: &Order) -> (Order, Touched) {
        let mut changed = order.clone();
        let turned = search.random.random_bool(self.rotation).then(|| turn_one(search, &mut changed)).flatten();
        let touched = turned.unwrap_or_else(|| reorder(self.neighbour, &mut changed, &mut search.random));
        (changed, touched)
    }
}

/// Gives a random part another orientation, if any has a choice.
pub fn turn_one(search: &mut Search, order: &mut Order) -> Option<Touched> {
    let turnable = order.iter_mut().filter(|gene| !search.turns[gene.pick.part].is_empty());
    let Gene { copy, pick, .. } = turnable.choose(&mut search.random)?;
    let others = search.turns[pick.part].iter().filter(|&&turn| pick.free || turn != pick.turn);
    (pick.turn, pick.free) = (*others.choose(&mut search.random)?, false);
    Some([*copy; 2])
}

pub fn reorder(kind: Move, order: &mut Order, random: &mut Random) -> Touched {
    let first = random.random_range(0..order.len());
    let chosen = order[first];
    // Swapping two copies of one shape in one orientation would spend an evaluation on the same layout.
    let differs = |gene: &Gene| (gene.shape, gene.pick.turn) != (chosen.shape, chosen.pick.turn);
    let others: Vec<usize> = (0..order.len()).filter(|&index| differs(&order[index])).collect();
    let second = match kind {
        Move::NextDoor if first + 1 < order.len() => first + 1,
        Move::NextDoor => first.saturating_sub(1),
        _ => others.choose(random).copied().unwrap_or(first),
    };
    let other = order[second].copy;
    if kind == Move::Collect && collect(order, first) {
        return [chosen.copy; 2];
    }
    if kind == Move::Insert || (kind == Move::Mixed && random.random_bool(0.5)) {
        order.remove(first);
        order.insert(second, chosen);
    } else {
        order.swap(first, second);
    }
    [chosen.copy.min(other), chosen.copy.max(other)]
}

/// Gathers the copies of the shape at `index` there. False if they already stand together.
fn collect(order: &mut Order, index: usize) -> bool {
    let (shape, before) = (order[index].shape, order.clone());
    order[..index].sort_by_key(|gene| gene.shape == shape);
    order[index..].sort_by_key(|gene| gene.shape != shape);
    *order != before
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use marquetry_sdk::Pick;
    use rand::SeedableRng;

    /// Copies with these numbers, in three shapes.
    pub fn order(copies: impl IntoIterator<Item = usize>) -> Order {
        copies.into_iter().map(|copy| Gene { copy, shape: copy % 3, pick: Pick::default() }).collect()
    }

    #[test]
    fn collecting_gathers_a_shape_and_keeps_the_others_in_order() {
        let mut genes = order(0..8);
        assert!(collect(&mut genes, 4));
        assert_eq!(genes, order([0, 2, 3, 1, 4, 7, 5, 6]));
        assert!(!collect(&mut genes, 4));
    }

    #[test]
    fn every_move_gives_another_order_of_the_same_copies() {
        let mut random = Random::seed_from_u64(1);
        for kind in [Move::Random, Move::NextDoor, Move::Collect, Move::Insert, Move::Mixed] {
            let mut genes = order(0..7);
            for _ in 0..100 {
                let before = genes.clone();
                reorder(kind, &mut genes, &mut random);
                assert_ne!(genes, before, "{kind:?}");
            }
            genes.sort_by_key(|gene| gene.copy);
            assert_eq!(genes, order(0..7), "{kind:?}");
        }
    }
}
