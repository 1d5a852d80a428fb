//! The leather nesting method of Alves, Brás, Valério de Carvalho and Pinto, "A Variable Neighborhood Search Algorithm
//! for the Leather Nesting Problem" (Mathematical Problems in Engineering, 2012).
//!
//! `leather-vns` is the constructive heuristic and the search; `offset-contact` is its fitness, as a criterion.
//! `usable-remainder` is the objective that the paper states for the last hide, and `gather` a search for it.

mod contact;
mod gather;
mod heuristic;
mod hides;
mod moves;
mod remainder;
mod rooms;
mod search;
mod settings;
mod slabs;

use marquetry_sdk::Plugin;

marquetry_sdk::library![
    Plugin::strategy::<hides::LeatherVns>(),
    Plugin::criterion::<contact::OffsetContact>(),
    Plugin::strategy::<gather::Gather>(),
    Plugin::objective::<remainder::UsableRemainder>()
];
