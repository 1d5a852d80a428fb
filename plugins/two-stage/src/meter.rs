//! Counts work, so that searches divide their effort the same way on every machine.

/// Work is counted in updates of one knapsack cell. This much is one iteration of the budget: about a millisecond.
pub const ITERATION: u64 = 2_000_000;

pub struct Meter<'a> {
    work: u64,
    paid: u64,
    stopped: bool,
    /// Takes a count of iterations, and answers whether the search may go on.
    spend: Box<dyn FnMut(u64) -> bool + 'a>,
}

impl<'a> Meter<'a> {
    pub fn new(spend: impl FnMut(u64) -> bool + 'a) -> Self {
        Self { work: 0, paid: 0, stopped: false, spend: Box::new(spend) }
    }

    #[cfg(test)]
    pub fn limited(mut iterations: u64) -> Self {
        Self::new(move |spent| {
            iterations = iterations.saturating_sub(spent);
            iterations > 0
        })
    }

    #[inline]
    pub fn charge(&mut self, work: usize) {
        self.work += work as u64;
        if self.work - self.paid >= ITERATION {
            let iterations = (self.work - self.paid) / ITERATION;
            self.paid += iterations * ITERATION;
            self.stopped = self.stopped || !(self.spend)(iterations);
        }
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn stopped(&self) -> bool {
        self.stopped
    }

    /// Whether the search may go on, and has done less than `limit` work in all.
    pub fn before(&self, limit: u64) -> bool {
        !self.stopped && self.work < limit
    }
}
