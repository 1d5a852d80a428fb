//! Tabu thresholding over layouts whose parts may overlap, after Bennell and Dowsland (2001).

mod neighbourhood;
mod slabs;
mod state;
mod strategy;

marquetry_sdk::library![marquetry_sdk::Plugin::strategy::<strategy::TabuThresholding>()];
