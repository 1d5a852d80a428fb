//! Following a run: the bar, the plugins' messages, and saving improvements as they come.

use crate::terminal;
use indicatif::{ProgressBar, ProgressStyle};
use marquetry_formats::write_layout;
use marquetry_runtime::{Best, Event};
use std::path::PathBuf;
use std::time::{Duration, Instant};

const BAR_STEPS: f64 = 1000.0;
const LEAST_PAUSE_BETWEEN_SAVES: Duration = Duration::from_secs(1);
/// Saving may take one part in this many of a core.
const SAVING_SHARE: u32 = 50;

pub struct Progress<'a> {
    /// Hidden unless standard error is a terminal.
    bar: ProgressBar,
    outputs: &'a [PathBuf],
    verbose: bool,
    is_saved: bool,
    next_save: Instant,
}

impl<'a> Progress<'a> {
    pub fn new(outputs: &'a [PathBuf], verbose: bool) -> Self {
        let style = ProgressStyle::with_template("{prefix:>16} {bar:32} {elapsed:>4}  {msg}");
        let bar = ProgressBar::new(BAR_STEPS as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        Self { bar, outputs, verbose, is_saved: true, next_save: Instant::now() }
    }

    pub fn hear(&mut self, event: &Event) {
        match *event {
            Event::StepStarted { strategy, .. } => self.bar.set_prefix(strategy.to_owned()),
            Event::Improved(best) => {
                let missing = Some(best.figures.unplaced).filter(|&count| count > 0);
                let missing = missing.map(|count| format!(", {count} not placed")).unwrap_or_default();
                let state = format!("{:.2} % utilisation{missing}", 100.0 * best.utilisation());
                if self.verbose {
                    let line = format!("{:7.3} s  {}: {state}", best.after.as_secs_f64(), self.bar.prefix());
                    self.bar.suspend(|| terminal::aside(line));
                }
                self.bar.set_message(state);
                self.is_saved = false;
            }
            Event::Tick { progress, best, step_ended } => {
                self.bar.set_position((progress * BAR_STEPS) as u64);
                // The caller writes the final layout.
                let is_due = progress < 1.0 && (step_ended || Instant::now() >= self.next_save);
                best.filter(|_| is_due && !self.is_saved).into_iter().for_each(|best| self.save(best));
            }
            Event::Log { plugin, line } => self.bar.suspend(|| terminal::aside(format_args!("{plugin}: {line}"))),
            Event::Warning(warning) => self.bar.suspend(|| terminal::warning(warning)),
            _ => {}
        }
    }

    /// So that even a crash in a plugin leaves the best layout so far. What fails here fails again, aloud, at the end.
    fn save(&mut self, best: &Best) {
        let start = Instant::now();
        if let Some(Ok(solution)) = (!self.outputs.is_empty()).then(|| best.solution()) {
            self.outputs.iter().for_each(|path| _ = write_layout(path, &solution.report()));
        }
        self.is_saved = true;
        self.next_save = Instant::now() + LEAST_PAUSE_BETWEEN_SAVES.max(start.elapsed() * SAVING_SHARE);
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
