//! Searches over the order in which parts are placed, from Kendall's thesis (2000) and from Ekkachai and Nilagupta
//! (2003). The engine's decoder turns each order into a layout; one iteration is one decoded order.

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
