//! The topics under which the workers show each other layouts.

/// The first line, without the fillers and with them.
pub const BARE: usize = 0;
pub const FIRST: usize = 1;
/// The layout of the best line in the race, under its score once pressed.
pub const CHAMPION: usize = 2;
/// The line that all workers follow after the race.
pub const FINAL: usize = 3;

/// Two for each further line, and for each block.
pub fn of_line(number: usize) -> [usize; 2] {
    [4 + 4 * number, 5 + 4 * number]
}

pub fn of_block(number: usize) -> [usize; 2] {
    of_line(number).map(|topic| topic + 2)
}
