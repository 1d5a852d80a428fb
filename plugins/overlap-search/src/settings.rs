use marquetry_sdk::{Engine, Result};

marquetry_sdk::options! {
    pub struct Settings {
        /// The most area that simplification adds to a part while exploring, as a share.
        detail: f64 = 0.004, 0.0..=1.0;
        /// The same for the last squeeze.
        fine_detail: f64 = 0.0005, 0.0..=1.0;
        /// Added to every overlap's depth, as a share of the mean part size, so that one deep overlap beats many
        /// shallow ones.
        jump: f64 = 0.04, 0.0..=10.0;
        /// An overlap counts for both parts' sizes to this power.
        size_power: f64 = 0.8, 0.0..=4.0;
        /// How far a part's size is taken from its length (1) rather than from its area (0).
        length_power: f64 = 0.4, 0.0..=1.0;
        /// Cells of the survey field across a part of mean size.
        cells: f64 = 6.5, 1.0..=64.0;
        /// The most cells in one survey; of a larger sheet a window is surveyed.
        window: usize = 8192, 64..=4_000_000;
        /// Beyond this many different shapes, the window shrinks with the square of their number.
        many_shapes: usize = 120, 1..=1_000_000;
        /// How many of a survey's lowest cells are refined.
        candidates: usize = 2, 1..=8;
        /// Steps from corner to corner in one refinement.
        steps: usize = 2, 0..=64;
        /// How many surveys for another place a part makes, on average, if it cannot get clear where it is.
        survey_rate: f64 = 1.0, 0.0..=16.0;
        /// The chance that it tries another orientation on the spot.
        turn_rate: f64 = 0.6, 0.0..=1.0;
        /// A cell whose rough cost is more than this many times the best exact one is not refined.
        hopeless: f64 = 3.0, 0.1..=100.0;
        /// A corner is tried only if its predicted cost is less than this many times the best one.
        promise: f64 = 3.0, 0.1..=100.0;
        /// The least factor by which the weight of an overlapping pair grows in a sweep.
        least_growth: f64 = 1.1, 1.0..=10.0;
        /// That factor for the deepest pair.
        most_growth: f64 = 1.6, 1.0..=10.0;
        /// The factor by which the weight of a pair that is apart shrinks in a sweep.
        decay: f64 = 0.97, 0.1..=1.0;
        /// Sweeps without progress after which an attempt is given up.
        patience: usize = 150, 1..=1_000_000;
        /// The same in the last squeeze.
        fine_patience: usize = 100, 1..=1_000_000;
        /// The share by which the total overlap must fall to count as progress.
        least_progress: f64 = 0.02, 0.0..=1.0;
        /// The share of the material that is taken away at a time, until that first fails.
        first_cut: f64 = 0.02, 0.00001..=0.5;
        /// That share from then on.
        cut: f64 = 0.005, 0.00001..=0.5;
        /// The largest such share in the last squeeze.
        fine_cut: f64 = 0.002, 0.000001..=0.5;
        /// The smallest.
        finest_cut: f64 = 0.00002, 0.000001..=0.5;
        /// Those shares are of at most this many mean part sizes of length, since one seam can only take so much.
        span: f64 = 40.0, 1.0..=1000000.0;
        /// On more material than this many mean part sizes, a failed attempt is followed by a new seam, not a restart.
        long: f64 = 80.0, 1.0..=1000000.0;
        /// At each new low of the overlap, all parts are moved at once; but at most once in this many sweeps.
        relax_after: usize = 15, 1..=1_000_000;
        /// The most steps of such a try.
        relax_steps: usize = 200, 0..=100_000;
        /// It is given up once the parts would have to move further than this many mean part sizes.
        relax_reach: f64 = 0.5, 0.0..=1000.0;
        /// How deep parts are at first pressed into each other, as a share of their mean size. Zero turns pressing off.
        press_depth: f64 = 0.002, 0.0..=0.1;
        /// Where parts turn freely, a near miss is pressed if it is among the nearest few; by the end, this many.
        harvest: usize = 16, 0..=1000;
        /// How many near misses are kept to restart from.
        misses: usize = 24, 1..=1000;
        /// A descent has stalled after this many failed attempts in a row, per part.
        stall: f64 = 2.0, 0.01..=1e9;
        /// If the first descent stalls before this share of the budget, fresh descents race it.
        race_from: f64 = 0.5, 0.0..=1.0;
        /// The share of the budget after which all workers follow the best descent.
        race_until: f64 = 0.7, 0.0..=1.0;
        /// In the race, one descent in this many goes on, until it has stalled this many times as long.
        selection: usize = 3, 2..=100;
        /// The chance that a fresh descent in the race is symmetric, where most parts come in pairs and may be turned round.
        symmetric_rate: f64 = 0.6, 0.0..=1.0;
        /// A symmetric descent first stalls after this share of `stall`.
        symmetric_stall: f64 = 0.15, 0.001..=1000.0;
        /// Has no effect here: it is an option of the `blocks` step.
        block: usize = 60, 2..=1_000_000;
        /// Has no effect here: it is an option of the `blocks` step.
        blocks_until: f64 = 0.85, 0.0..=1.0;
        /// With at most this many copies of parts, it first tries many greedy layouts.
        few_parts: usize = 12, 0..=1000;
        /// The larger this is, the more a restart prefers the nearest misses.
        restart_bias: f64 = 3.0, 0.1..=100.0;
        /// The chance that a restart swaps two large parts.
        swap_rate: f64 = 0.8, 0.0..=1.0;
        /// Each of the two parts that a restart swaps is the largest of this many.
        swap_tournament: usize = 3, 1..=100;
        /// The smallest parts, up to this share of the area, wait until the others have found their arrangement.
        fillers: f64 = 0.04, 0.0..=0.9;
        /// The share of the budget after which they join.
        fillers_join: f64 = 0.15, 0.0..=1.0;
        /// The share of the budget after which the last squeeze begins.
        squeeze_from: f64 = 0.93, 0.0..=1.0;
        /// With several kinds of stock: the chance that an attempt is to trade sheets for cheaper ones.
        restock_rate: f64 = 0.5, 0.0..=1.0;
        /// When parts are left over: sweeps without progress after which overlapping parts are taken out again.
        fill_patience: usize = 30, 1..=1_000_000;
        /// When parts are left over: the chance that an attempt exchanges parts, rather than only adding one.
        exchange_rate: f64 = 0.9, 0.0..=1.0;
        /// The chance that an exchange takes out two neighbours, rather than one part.
        pair_rate: f64 = 0.4, 0.0..=1.0;
        /// The most by which the parts that come in are larger than those that go, as a share.
        exchange_growth: f64 = 0.15, 0.0..=10.0;
        /// When parts are left over: the loss that is at first readily accepted, as a share of a placed part's mean value.
        fill_temperature: f64 = 0.12, 0.0..=10.0;
        /// Log how many moves each worker made.
        log_moves: bool = false;
    }
}

impl Settings {
    pub fn warn_of_moved_options(&self, engine: &Engine) -> Result<()> {
        let usual = Self::default();
        if self.block != usual.block || self.blocks_until != usual.blocks_until {
            engine.warn("`block` and `blocks_until` have no effect on it; they are options of the `blocks` step")?;
        }
        Ok(())
    }
}
