//! Dividing a large order into blocks, each a fair mix of its parts, of which as many as possible are the same.

/// Parts that are nested together, and cut `repeats` times.
#[derive(Debug, PartialEq)]
pub struct Block {
    /// An entry for each copy, the largest first.
    pub parts: Vec<usize>,
    pub repeats: usize,
}

/// A part of the order.
#[derive(Clone, Copy)]
pub struct Demand {
    pub part: usize,
    pub area: f64,
    pub copies: usize,
}

/// What a block needs at least, to be worth nesting alone.
#[derive(Clone, Copy)]
pub struct Least {
    pub copies: usize,
    pub area: f64,
}

impl Least {
    /// How many blocks one in `repeats` of the copies would make.
    fn times_in(self, order: &[Demand], repeats: usize) -> usize {
        let copies: usize = order.iter().map(|demand| demand.copies / repeats).sum();
        let area: f64 = order.iter().map(|demand| demand.area * (demand.copies / repeats) as f64).sum();
        (copies / self.copies).min((area / self.area) as usize)
    }
}

/// `order` has the largest parts first.
pub fn divide(mut order: Vec<Demand>, least: Least) -> Vec<Block> {
    let mut blocks = Vec::new();
    while order.iter().any(|demand| demand.copies > 0) {
        // The first copies that are left over count several times: a few make a poor block.
        let to_nest = |repeats: usize| {
            let left_over: usize = order.iter().map(|demand| demand.copies % repeats).sum();
            order.iter().map(|demand| demand.copies / repeats).sum::<usize>()
                + left_over
                + 6 * left_over.min(least.copies)
        };
        let possible = (2..).take_while(|&repeats| least.times_in(&order, repeats) > 0);
        let repeats = possible.min_by_key(|&repeats| to_nest(repeats)).unwrap_or(1);
        // Blocks of about twice the least size lose less at their ends, and are still quick.
        let count = (least.times_in(&order, repeats) / 2).max(1);
        let first = blocks.len();
        blocks.extend((0..count).map(|_| Block { parts: Vec::new(), repeats }));
        let copies = order.iter().flat_map(|demand| std::iter::repeat_n(demand.part, demand.copies / repeats));
        for (rank, part) in copies.enumerate() {
            // Dealt there and back, so that no block always gets the larger part.
            let place = rank % (2 * count);
            blocks[first + place.min(2 * count - 1 - place)].parts.push(part);
        }
        order.iter_mut().for_each(|demand| demand.copies %= repeats);
    }
    blocks
}

#[cfg(test)]
mod tests {
    use super::*;

    const LEAST: Least = Least { copies: 60, area: 1.0 };

    fn order(quantities: &[usize]) -> Vec<Demand> {
        quantities.iter().enumerate().map(|(part, &copies)| Demand { part, area: 1.0, copies }).collect()
    }

    #[test]
    fn sets_of_a_product_are_nested_once() {
        let blocks = divide(order(&[70, 140, 350]), LEAST);
        assert_eq!(blocks.iter().map(|block| (block.parts.len(), block.repeats)).collect::<Vec<_>>(), [(80, 7)]);
    }

    #[test]
    fn every_copy_is_in_one_block() {
        for seed in 1..60 {
            let quantities: Vec<usize> =
                (0..seed * 7).map(|part| (part * part * seed + 3) % (400 / seed + 2)).collect();
            let mut counted = vec![0; quantities.len()];
            for block in divide(order(&quantities), LEAST) {
                assert!((1..4 * LEAST.copies + 1).contains(&block.parts.len()), "{block:?}");
                block.parts.iter().for_each(|&part| counted[part] += block.repeats);
            }
            assert_eq!(counted, quantities);
        }
    }
}
