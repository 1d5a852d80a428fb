//! The topics under which the workers show each other layouts.

/// The first descent.
pub const FIRST_WITHOUT_FILLERS: usize = 0;
pub const FIRST: usize = 1;
/// The layout of the best descent in the race, under its score once pressed.
pub const WINNER: usize = 2;
/// The descent that all workers follow after the race.
pub const FINAL: usize = 3;

/// For each further descent: with its fillers, and without.
pub fn of_descent(number: usize) -> [usize; 2] {
    [4 + 2 * number, 5 + 2 * number]
}
