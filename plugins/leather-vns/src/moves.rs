//! The four moves on a sequence (section 5.2 of the paper).

use crate::contact::Fitness;
use crate::heuristic::{Filling, Hide};
use crate::settings::Neighbourhood;
use marquetry_sdk::{Placement, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// M1: another part takes the place, and the heuristic chooses all that follow.
    ExchangeAndRebuild,
    /// M2: another part takes the place, and the rest follow in their order.
    Exchange,
    /// M3: the part trades places with a later one.
    Swap,
    /// M4: the part is left out.
    Remove,
}

impl Move {
    pub const ALL: [Self; 4] = [Self::ExchangeAndRebuild, Self::Exchange, Self::Swap, Self::Remove];

    /// The parts to place after `substitute` has taken the place of `tail[0]`.
    fn following(self, tail: &[usize], substitute: Option<usize>) -> Vec<usize> {
        let mut rest = if self == Self::ExchangeAndRebuild { Vec::new() } else { tail[1..].to_vec() };
        if self == Self::Swap
            && let Some(later) = rest.iter_mut().find(|part| Some(**part) == substitute)
        {
            *later = tail[0];
        }
        rest
    }
}

/// The neighbours of a layout that come from moving one of its parts.
pub struct Neighbours {
    movement: Move,
    /// The layout up to that part.
    head: Filling,
    /// The parts from that one on.
    tail: Vec<usize>,
    /// What takes its place in each neighbour, the best fit first.
    pub substitutes: Vec<Option<Placement>>,
}

impl Neighbours {
    /// Picks at random one of the worst-fitting parts in the window. `empty` is the hide before the sequence.
    pub fn draw(
        hide: &Hide,
        fitness: &mut Fitness,
        empty: &Filling,
        layout: &Filling,
        neighbourhood: Neighbourhood,
    ) -> Result<Option<Self>> {
        let fits = hide.fitness_in_turn(fitness, layout)?;
        let mut worst = within_window(hide, layout, neighbourhood);
        worst.sort_by(|&a, &b| fits[a].total_cmp(&fits[b]));
        worst.truncate(neighbourhood.worst);
        if worst.is_empty() {
            return Ok(None);
        }
        let position = worst[hide.engine.random_below(worst.len())?];
        let mut head = empty.copy()?;
        layout.sequence[..position].iter().try_for_each(|&placement| head.place(placement))?;
        let tail: Vec<usize> = layout.sequence[position..].iter().map(|placement| placement.part).collect();
        let movement = neighbourhood.movement;
        if movement == Move::Remove {
            return Ok(Some(Self { movement, head, tail, substitutes: vec![None] }));
        }
        let placed = head.nest.placements(hide.sheet)?;
        let mut better = Vec::new();
        for part in (0..hide.order.parts.len()).filter(|&part| part != tail[0]) {
            let is_at_hand =
                if movement == Move::Swap { tail.contains(&part) } else { layout.nest.remaining(part)? > 0 };
            if is_at_hand && let Some(placement) = hide.find_place(&mut head, &[part])? {
                fitness.prepare(hide.stock, &[placement])?;
                let fit = fitness.measure(hide.stock, &placed, &placement);
                better.extend((fit > fits[position]).then_some((fit, placement)));
            }
        }
        better.sort_by(|a, b| b.0.total_cmp(&a.0));
        let substitutes =
            better.iter().take(neighbourhood.substitutes).map(|&(_, placement)| Some(placement)).collect();
        Ok(Some(Self { movement, head, tail, substitutes }).filter(|_| !better.is_empty()))
    }

    /// Parts that no longer fit drop out, and the heuristic fills what is left.
    pub fn build(&self, hide: &Hide, substitute: Option<Placement>) -> Result<Filling> {
        let mut filling = self.head.copy()?;
        substitute.into_iter().try_for_each(|placement| filling.place(placement))?;
        for part in self.movement.following(&self.tail, substitute.map(|placement| placement.part)) {
            if let Some(placement) = hide.find_place(&mut filling, &[part])? {
                filling.place(placement)?;
            }
        }
        hide.fill(&mut filling)?;
        Ok(filling)
    }
}

/// The positions in the sequence right after which the hide's usage is in the window; all of them if there is none.
fn within_window(hide: &Hide, layout: &Filling, Neighbourhood { window, .. }: Neighbourhood) -> Vec<usize> {
    let mut usage = 0.0;
    let positions = 0..layout.sequence.len();
    let inside = positions.clone().filter(|&position| {
        usage += hide.order.parts[layout.sequence[position].part].area / hide.area;
        (window.from..=window.to).contains(&usage)
    });
    Some(inside.collect::<Vec<_>>()).filter(|inside| !inside.is_empty()).unwrap_or_else(|| positions.collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_move_leaves_its_own_sequence() {
        let tail = [7, 1, 2, 2, 3];
        assert!(Move::ExchangeAndRebuild.following(&tail, Some(2)).is_empty());
        assert_eq!(Move::Exchange.following(&tail, Some(2)), [1, 2, 2, 3]);
        assert_eq!(Move::Swap.following(&tail, Some(2)), [1, 7, 2, 3]);
        assert_eq!(Move::Remove.following(&tail, None), [1, 2, 2, 3]);
    }
}
