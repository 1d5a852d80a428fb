//! Searches over the order in which parts are placed, from Kendall's thesis (2000) and from Ekkachai and Nilagupta
//! (2003). The engine's decoder turns each order into a layout; one iteration is one decoded order.
//!
//! The decoder departs from Kendall's thesis as follows. No-fit polygons are not orbited, so gaps inside a row count
//! too. Their approximation tries all pairs of vertices. A row ends wherever a cut across the stock misses every part.
//! The row cost has its factor 100 inside the square, which gives costs of the thesis's size. The cut-off never changes
//! a result. The cache holds one outcome for each beginning of an order, and re-evaluates with a chance of 0.1.
//!
//! The searches depart from it too. The layout given back is the shortest met, whatever the evaluation. Two equal
//! copies are never swapped, and a tabu neighbour is drawn again. The moves `insert` and `mixed` are ours. Annealing
//! shares the budget among its temperatures, unless `hold` is set. The elitism of 5 % is from chapter 3. Copies of a
//! shape share their ant trails. The step's criteria decide visibility and the ants' orientations.
//!
//! Where Ekkachai and Nilagupta are silent, equal positions are drawn by lot, a child starts with an empty tabu list,
//! and a shrinking population is rounded down. A child that equals its parent costs no iteration.
//!
//! If time ends before the first order is placed, the remaining parts are reported as unplaced. A `bottom-left` step in
//! front prevents that.

mod annealing;
mod ants;
mod breeding;
mod climbing;
mod genetic;
mod hybrid;
mod memetic;
mod moves;
mod search;
mod tabu;

use marquetry_sdk::Plugin;

marquetry_sdk::library![
    Plugin::strategy::<climbing::HillClimbing>(),
    Plugin::strategy::<annealing::SimulatedAnnealing>(),
    Plugin::strategy::<tabu::TabuSearch>(),
    Plugin::strategy::<genetic::Genetic>(),
    Plugin::strategy::<ants::AntSystem>(),
    Plugin::strategy::<hybrid::GeneticTabu>(),
];
