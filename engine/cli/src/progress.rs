//! Following a run: the bar, the plugins' messages, and saving improvements as they come.

use crate::outputs::Outputs;
use crate::terminal;
use crate::warnings::Warnings;
use indicatif::{ProgressBar, ProgressStyle};
use marquetry_runtime::{Best, Event};
use std::time::{Duration, Instant};

const BAR_STEPS: f64 = 1000.0;
const LEAST_PAUSE_BETWEEN_SAVES: Duration = Duration::from_secs(1);
/// Saving may take one part in this many of a core.
const SAVING_SHARE: u32 = 50;
/// Whoever watches a longer run than this should not learn only at its end that a file was misread.
const PATIENCE: Duration = Duration::from_secs(12);

pub struct Progress<'a> {
    /// Hidden unless standard error is a terminal.
    bar: ProgressBar,
    outputs: &'a mut Outputs,
    warnings: &'a mut Warnings,
    /// How many of the warnings have been shown above the bar.
    previewed: usize,
    verbose: bool,
    is_saved: bool,
    next_save: Instant,
}

impl<'a> Progress<'a> {
    pub fn new(outputs: &'a mut Outputs, warnings: &'a mut Warnings, verbose: bool) -> Self {
        let style = ProgressStyle::with_template("{prefix:>16} {bar:32} {elapsed:>4}  {msg}");
        let bar = ProgressBar::new(BAR_STEPS as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        Self { bar, outputs, warnings, previewed: 0, verbose, is_saved: true, next_save: Instant::now() }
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
                self.preview_warnings();
                // The caller writes the final layout.
                let is_due = progress < 1.0 && (step_ended || Instant::now() >= self.next_save);
                best.filter(|_| is_due && !self.is_saved).into_iter().for_each(|best| self.save(best));
            }
            Event::Log { plugin, line } => self.bar.suspend(|| terminal::aside(format_args!("{plugin}: {line}"))),
            Event::Warning(warning) => self.warnings.add([warning]),
            Event::Remark(remark) if self.verbose => self.bar.suspend(|| terminal::aside(remark)),
            _ => {}
        }
    }

    fn preview_warnings(&mut self) {
        if !self.bar.is_hidden() && self.bar.elapsed() > PATIENCE {
            let new = &self.warnings.all()[self.previewed..];
            new.iter().for_each(|warning| self.bar.suspend(|| terminal::warning(warning.message())));
            self.previewed += new.len();
        }
    }

    /// So that even a crash in a plugin leaves the best layout so far. What fails here fails again, aloud, at the end.
    fn save(&mut self, best: &Best) {
        let start = Instant::now();
        if let Some(Ok(solution)) = (!self.outputs.is_empty()).then(|| best.solution())
            && self.outputs.objection(&solution).is_none()
        {
            let _ = self.outputs.write(&solution, self.warnings.all());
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
