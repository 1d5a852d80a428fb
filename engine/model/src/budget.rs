use std::time::Duration;

/// How long a search may go on. With both limits, the first one reached ends it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Budget {
    pub time: Option<Duration>,
    /// Per worker, in each strategy's own unit.
    pub iterations: Option<u64>,
}
