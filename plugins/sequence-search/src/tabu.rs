//! Tabu search, and the step that the hybrid shares with it.

use crate::moves::Moves;
use crate::search::{self, Individual, PartialEvaluation, Search, cheapest};
use marquetry_sdk::{Description, Engine, Options, Result, Strategy};
use std::collections::VecDeque;

/// How often a neighbour is drawn again while it is tabu and cannot aspire.
const DRAWS: usize = 50;

marquetry_sdk::choices! {
    pub enum Memory {
        Beginning = "beginning",
        Swaps = "swaps",
    }
}

marquetry_sdk::options! {
    pub struct Tabu {
        /// How many neighbours each step chooses from.
        neighbourhood: usize = 20, 1..=10_000;
        /// How many steps the tabu list remembers.
        list_size: usize = 50, 0..=100_000;
        /// What is tabu: an order with a recent `beginning` (Kendall), or one of the recent `swaps` unless it beats the
        /// best order (Ekkachai and Nilagupta).
        memory: Memory = Memory::Beginning;
        /// How many parts make a beginning.
        beginning: usize = 3, 1..=1_000_000;
    }
}

/// The copies that identify each recent step.
pub type TabuList = VecDeque<Vec<usize>>;

impl Tabu {
    /// Moves `current` to its best neighbour that the list admits, even if that is worse.
    pub fn step(
        &self,
        search: &mut Search,
        moves: &Moves,
        cut_off: bool,
        current: &mut Individual,
        list: &mut TabuList,
    ) -> Result<()> {
        let (mut open, mut aspiring) = (Vec::new(), Vec::new());
        for _ in 0..DRAWS * self.neighbourhood {
            let (order, touched) = moves.neighbour(search, &current.order);
            let key: Vec<usize> = match self.memory {
                Memory::Beginning => order.iter().take(self.beginning).map(|gene| gene.copy).collect(),
                Memory::Swaps => touched.into(),
            };
            if !list.contains(&key) {
                open.push((order, key));
            } else if self.memory == Memory::Swaps {
                aspiring.push((order, key));
            }
            if open.len() + aspiring.len() == self.neighbourhood {
                break;
            }
        }
        if open.is_empty() && aspiring.is_empty() {
            search.spend(1)?;
        }
        let record = search.best_cost();
        let mut winner = |neighbours: Vec<_>, bar: f64| -> Result<Option<(Individual, Vec<usize>)>> {
            let orders = neighbours.iter().map(|(order, _): &(search::Order, Vec<usize>)| order.clone()).collect();
            let best = cheapest(search.evaluate(orders, cut_off.then_some(bar))?).filter(|best| best.cost < bar);
            Ok(best.and_then(|best| {
                neighbours.into_iter().find(|(order, _)| *order == best.order).map(|(_, key)| (best, key))
            }))
        };
        let admitted = winner(open, f64::INFINITY)?;
        let bar = admitted.as_ref().map_or(record, |(best, _)| best.cost.min(record));
        let chosen = winner(aspiring, bar)?.or(admitted);
        // Without a move the list ages all the same, or the search would stand for ever.
        if chosen.is_none() || list.len() >= self.list_size {
            list.pop_front();
        }
        if let Some((next, key)) = chosen {
            *current = next;
            list.extend((self.list_size > 0).then_some(key));
        }
        Ok(())
    }
}

pub struct TabuSearch {
    tabu: Tabu,
    moves: Moves,
    cut_off: bool,
    search: Option<Search>,
}

impl Strategy for TabuSearch {
    fn describe() -> Description {
        let help = "Always moves to the best neighbouring part order that is not tabu (Kendall, 2000).";
        search::describe::<Tabu>("tabu-search", help).options::<Moves>().options::<PartialEvaluation>()
    }

    fn new(engine: &Engine) -> Result<Self> {
        let cut_off = PartialEvaluation::read(engine)?.cut_off;
        Ok(Self { tabu: Tabu::read(engine)?, moves: Moves::read(engine)?, cut_off, search: None })
    }

    fn run(&mut self, engine: &Engine) -> Result<()> {
        Search::run(&mut self.search, engine, self.moves.turning(), |search, mut current| {
            let mut list = TabuList::new();
            while search.going {
                self.tabu.step(search, &self.moves, self.cut_off, &mut current, &mut list)?;
            }
            Ok(())
        })
    }
}
