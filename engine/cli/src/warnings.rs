//! Warnings are held back until a command ends, so that nothing scrolls them out of sight.

use crate::terminal;
use marquetry_formats::Diagnostic;

/// Prints them when it is dropped.
#[derive(Default)]
pub struct Warnings(Vec<Diagnostic>);

impl Warnings {
    /// Each is kept once.
    pub fn add<'a>(&mut self, warnings: impl IntoIterator<Item = &'a Diagnostic>) {
        for warning in warnings {
            let mut alike = self.0.iter().filter(|known| known.message() == warning.message());
            if !alike.any(|known| known.to_string() == warning.to_string()) {
                self.0.push(warning.clone());
            }
        }
    }

    pub fn all(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl Drop for Warnings {
    fn drop(&mut self) {
        self.0.iter().for_each(terminal::warning);
    }
}
