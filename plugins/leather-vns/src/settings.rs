//! The strategy's options, and the neighbourhoods that they spell out.

use crate::moves::Move;
use marquetry_sdk::{Engine, Error, Result};

marquetry_sdk::options! {
    pub struct Settings {
        /// How many groups the parts are sorted into by area.
        groups: usize = 5, 1..=100;
        /// The moves in the order they are tried: 1 exchanges and rebuilds, 2 exchanges, 3 swaps, 4 removes.
        /// `none` stops after the constructive heuristic.
        moves: String = "1234".into();
        /// The stretches of the sequence in which a part is moved, in percent of the hide filled, such as
        /// `10-50, 50-100`. None reaches past 95 % of what the first layout fills.
        windows: String = "10-50".into();
        /// Each move is tried on the worst-fitting part of a window, and then on one of this many worst (q).
        worst: usize = 3, 1..=1000;
        /// How many of the best-fitting parts may take its place (r).
        substitutes: usize = 3, 1..=1000;
        /// After a round of all neighbourhoods without gain, choose among more parts and in wider windows.
        widen: bool = true;
        /// Also packs the last hide's parts closely from one side, to leave an offcut, and keeps the better layout.
        pack_last: bool = true;
        /// The width of the band in which fitness is measured, as a share of the parts' mean size.
        offset: f64 = 0.1, 0.001..=1.0;
        /// The share of their area by which outlines may be simplified.
        detail: f64 = 0.005, 0.0..=0.1;
    }
}

/// Shares of a hide's area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    pub from: f64,
    pub to: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Neighbourhood {
    pub movement: Move,
    pub window: Window,
    pub worst: usize,
    pub substitutes: usize,
}

impl Settings {
    /// In the order in which the search goes through them.
    pub fn neighbourhoods(&self, engine: &Engine) -> Result<Vec<Neighbourhood>> {
        let refuse = |option: &str, value: &str, wanted: &str| {
            let error = Error::new(format_args!("`{option}` must be {wanted}, not `{value}`"));
            engine.blame_option(option).err().unwrap_or(error)
        };
        let moves = parse_moves(&self.moves)
            .ok_or_else(|| refuse("moves", &self.moves, "digits from 1 to 4, such as 1234, or `none`"))?;
        let windows = (self.windows.split(',').map(parse_window).collect::<Option<Vec<_>>>())
            .ok_or_else(|| refuse("windows", &self.windows, "rising ranges of percent, such as `10-50, 50-100`"))?;
        let mut sizes = vec![1, self.worst];
        sizes.dedup();
        let mut all = Vec::new();
        for movement in moves {
            for &worst in &sizes {
                let substitutes = self.substitutes;
                all.extend(windows.iter().map(|&window| Neighbourhood { movement, window, worst, substitutes }));
            }
        }
        Ok(all)
    }
}

fn parse_moves(text: &str) -> Option<Vec<Move>> {
    let numbered = |digit: char| Move::ALL.get((digit.to_digit(10)? as usize).checked_sub(1)?).copied();
    match text {
        "none" => Some(Vec::new()),
        "" => None,
        digits => digits.chars().map(numbered).collect(),
    }
}

fn parse_window(text: &str) -> Option<Window> {
    let share = |percent: &str| percent.trim().parse::<f64>().ok().map(|percent| percent / 100.0);
    let (from, to) = text.split_once('-')?;
    Some(Window { from: share(from)?, to: share(to)? }).filter(|window| window.from < window.to && window.to <= 1.0)
}
