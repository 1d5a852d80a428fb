//! Tabu thresholding over layouts whose parts may overlap, after Bennell and Dowsland (2001).
//!
//! The paper leaves its two phases to an earlier paper, which we have not used. Our improving phase moves a part to its
//! best place around one neighbour, or in one band of the grid. Our mixed phase makes 1 to 5 such moves at random, even
//! if they lose.
//!
//! There are further departures from the paper. Among equally good moves we take the leftmost, because otherwise no
//! move would gain while two parts both reach the end of the layout. Parts turn if the job lets them, and each thread
//! searches on its own. A relaxed programme asks for half as much separation, of all overlapping pairs. The no-fit
//! edges that face a pair bound its free region, nearest first.

mod neighbourhood;
mod slabs;
mod state;
mod strategy;

marquetry_sdk::library![marquetry_sdk::Plugin::strategy::<strategy::TabuThresholding>()];
