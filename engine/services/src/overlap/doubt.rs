//! Which moves are worth asking the vetoes about: those of a kind that is often refused.

/// A kind of move is asked about every time if more than one in this many is refused, and less often in proportion.
const TOLERATED: u32 = 40;
/// A kind that is refused half of the time is tried once in this many chances.
const SHYNESS: u32 = 24;
const LONGEST_INTERVAL: u32 = 128;
/// The counts are halved at this many answers, so that they follow the search.
const MEMORY: u32 = 8192;

#[derive(Clone, Copy)]
pub(super) enum MoveKind {
    /// Within the bounds that its kin has on that sheet.
    AmongKin,
    Short,
    Far,
    ToAnotherSheet,
}

#[derive(Default)]
pub(super) struct Doubt([Tally; 4]);

#[derive(Clone, Copy, Default)]
struct Tally {
    asked: u32,
    refused: u32,
    /// Moves since the last that was asked about, or tried in spite of the odds.
    skipped: u32,
    withheld: u32,
}

impl Doubt {
    pub fn is_due(&mut self, kind: MoveKind) -> bool {
        let tally = &mut self.0[kind as usize];
        tally.skipped += 1;
        let is_due = tally.skipped >= (tally.asked / (TOLERATED * tally.refused + 4)).min(LONGEST_INTERVAL);
        tally.skipped *= u32::from(!is_due);
        is_due
    }

    pub fn note(&mut self, kind: MoveKind, is_refused: bool) {
        let tally = &mut self.0[kind as usize];
        tally.asked += 1;
        tally.refused += u32::from(is_refused);
        if tally.asked == MEMORY {
            tally.asked /= 2;
            tally.refused /= 2;
        }
    }

    /// Whether to look for a move of this kind at all. The more often it is refused, the more seldom it is tried.
    pub fn is_worth_trying(&mut self, kind: MoveKind) -> bool {
        let tally = &mut self.0[kind as usize];
        tally.withheld += 1;
        let is_due =
            tally.withheld >= (SHYNESS * tally.refused / (tally.asked - tally.refused + 4)).min(LONGEST_INTERVAL);
        tally.withheld *= u32::from(!is_due);
        is_due
    }
}
