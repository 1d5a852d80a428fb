//! One arrangement of parts on a sheet, and counts of parts.

use marquetry_sdk::{Engine, Layout, Result};
use std::collections::BTreeMap;

/// Copies by part. A part without copies has no entry.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Counts(BTreeMap<usize, usize>);

/// An arrangement on one sheet, and how often it is cut.
#[derive(Clone)]
pub struct Pattern {
    /// Of that one sheet, cut once.
    pub layout: Layout,
    pub stock: usize,
    pub copies: usize,
    pub counts: Counts,
    /// The area of the parts on one sheet.
    pub filled: f64,
    pub has_locks: bool,
}

impl Counts {
    pub fn iter(&self) -> impl Iterator<Item = (usize, usize)> + Clone {
        self.0.iter().map(|(&part, &count)| (part, count))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn of(&self, part: usize) -> usize {
        self.0.get(&part).copied().unwrap_or(0)
    }

    pub fn add(&mut self, other: &Self, times: usize) {
        self.extend(other.iter().map(|(part, count)| (part, count * times)));
    }

    /// No count falls below zero.
    pub fn remove(&mut self, other: &Self, times: usize) {
        *self = self.iter().map(|(part, count)| (part, count.saturating_sub(other.of(part) * times))).collect();
    }

    /// Rounded down.
    pub fn divided_by(&self, divisor: usize) -> Self {
        self.iter().map(|(part, count)| (part, count / divisor)).collect()
    }

    /// How many times over these hold `other`.
    pub fn times(&self, other: &Self) -> usize {
        other.iter().map(|(part, count)| self.of(part) / count).min().unwrap_or(usize::MAX)
    }

    /// The sum of an amount per copy, which goes by part.
    pub fn sum(&self, amounts: &[f64]) -> f64 {
        self.iter().map(|(part, count)| amounts[part] * count as f64).sum()
    }

    pub fn copies(&self) -> usize {
        self.0.values().sum()
    }

    /// The greatest number that divides every count.
    pub fn common_divisor(&self) -> usize {
        fn of_two(a: usize, b: usize) -> usize {
            if b == 0 { a } else { of_two(b, a % b) }
        }
        self.0.values().copied().fold(0, of_two)
    }
}

impl Extend<(usize, usize)> for Counts {
    fn extend<I: IntoIterator<Item = (usize, usize)>>(&mut self, added: I) {
        for (part, count) in added.into_iter().filter(|&(_, count)| count > 0) {
            *self.0.entry(part).or_default() += count;
        }
    }
}

impl FromIterator<(usize, usize)> for Counts {
    fn from_iter<I: IntoIterator<Item = (usize, usize)>>(entries: I) -> Self {
        let mut counts = Self::default();
        counts.extend(entries);
        counts
    }
}

impl Pattern {
    pub fn all_of(engine: &Engine, source: &Layout) -> Result<Vec<Self>> {
        let mut patterns = Vec::new();
        for (index, sheet) in source.sheets()?.into_iter().enumerate().filter(|(_, sheet)| sheet.filled > 0.0) {
            let layout = engine.new_layout()?;
            layout.copy_sheet(source, index, 1)?;
            let placements = source.placements(index)?;
            patterns.push(Self {
                layout,
                stock: sheet.stock,
                copies: sheet.copies,
                counts: placements.iter().map(|placement| (placement.part, 1)).collect(),
                filled: sheet.filled,
                has_locks: placements.iter().any(|placement| placement.locked),
            });
        }
        Ok(patterns)
    }

    pub fn cut(&self, copies: usize) -> Self {
        Self { copies, ..self.clone() }
    }

    pub fn layout_of<'a>(engine: &Engine, patterns: impl IntoIterator<Item = &'a Self>) -> Result<Layout> {
        let layout = engine.new_layout()?;
        for pattern in patterns.into_iter().filter(|pattern| pattern.copies > 0) {
            layout.copy_sheet(&pattern.layout, 0, pattern.copies)?;
        }
        Ok(layout)
    }
}
