//! Stops scripts that would never end.

use marquetry_sdk::Engine;
use std::cell::Cell;
use std::time::{Duration, Instant};

/// What one call may use up without spending an iteration, where no clock will end it.
pub(crate) const MOST_STEPS: u64 = 100_000_000;
pub(crate) const LONGEST_STALL: Duration = Duration::from_secs(60);
const STEPS_PER_SERVICE_CALL: u64 = 50;
const STEPS_BETWEEN_LOOKS: u64 = 200;
/// How long a call may go on once the run is over, to hand in what it has.
const GRACE: Duration = Duration::from_millis(300);
/// The same after the last iteration, when nobody waits and the result must not depend on the machine's load.
const GRACE_AFTER_ITERATIONS: Duration = Duration::from_secs(5);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// The budget ended, and so did the grace after it.
    Overtime,
    Stalled,
}

/// Watches one call at a time.
#[derive(Default)]
pub(crate) struct Watchdog {
    steps: Cell<u64>,
    next_look: Cell<u64>,
    /// The call is part of a search, so a budget of time is all the limit it needs.
    searching: Cell<bool>,
    /// The iterations that were left at the last look, and since when.
    unchanged: Cell<Option<(Option<usize>, Instant)>>,
    over_since: Cell<Option<Instant>>,
    halt: Cell<Option<Halt>>,
}

impl Watchdog {
    pub fn begin(&self, searching: bool) {
        self.steps.set(0);
        self.next_look.set(STEPS_BETWEEN_LOOKS);
        self.searching.set(searching);
        self.unchanged.set(None);
        self.over_since.set(None);
        self.halt.set(None);
    }

    /// Why the last call was stopped, if it was.
    pub fn halt(&self) -> Option<Halt> {
        self.halt.get()
    }

    pub fn count_service_call(&self) {
        self.steps.set(self.steps.get() + STEPS_PER_SERVICE_CALL);
    }

    /// Counts a step, and says whether the script has to stop.
    #[inline]
    pub fn step(&self, engine: Option<&Engine>) -> bool {
        self.steps.set(self.steps.get() + 1);
        if self.steps.get() < self.next_look.get() {
            return false;
        }
        self.halt.set(self.halt.get().or_else(|| self.look(engine)));
        self.halt.get().is_some()
    }

    #[cold]
    fn look(&self, engine: Option<&Engine>) -> Option<Halt> {
        let now = Instant::now();
        let left = engine.and_then(|engine| engine.iterations_left().ok().flatten());
        let since = match self.unchanged.get() {
            Some((before, since)) if before == left => since,
            _ => {
                self.unchanged.set(Some((left, now)));
                self.steps.set(0);
                now
            }
        };
        if self.over_since.get().is_none() && engine.is_some_and(|engine| engine.spend(0) == Ok(false)) {
            self.over_since.set(Some(now));
        }
        let grace = if left == Some(0) { GRACE_AFTER_ITERATIONS } else { GRACE };
        if self.over_since.get().is_some_and(|over| now - over > grace) {
            return Some(Halt::Overtime);
        }
        let has_clock = self.searching.get() && left.is_none();
        if !has_clock && (self.steps.get() > MOST_STEPS || now - since > LONGEST_STALL) {
            return Some(Halt::Stalled);
        }
        // In overtime one slow service call is enough to look again.
        let interval = if self.over_since.get().is_some() { STEPS_PER_SERVICE_CALL } else { STEPS_BETWEEN_LOOKS };
        self.next_look.set(self.steps.get() + interval);
        None
    }
}
