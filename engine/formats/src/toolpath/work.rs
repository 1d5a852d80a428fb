//! The lines of one part that are for the tool, each once.

use super::precedence::Stage;
use super::{Pass, kerf, once};
use crate::curves::Affine;
use crate::drawing::{Artwork, LineRole, Path, Text};
use marquetry_model::Units;
use std::collections::HashMap;

/// In the order of cutting: a part that has come loose can no longer be worked on.
#[derive(Clone, Default)]
pub(super) struct Work {
    pub texts: Vec<Text>,
    /// What does not cut through.
    pub marks: Vec<Pass>,
    /// Holes, slits, notches and drill holes.
    pub inside: Vec<Pass>,
    pub outline: Vec<Pass>,
    /// Of the lines as they were drawn.
    pub cut_length: f64,
    pub is_too_fine: bool,
    /// Holding tabs that the contours still run over.
    pub tabs: Vec<Pass>,
}

impl Work {
    /// Lines within `tolerance` of each other are one. With `has_common_lines` the contours stay closed over their
    /// holding tabs for now: only closed ones can be offset, and a neighbour must spare a tab too.
    pub fn new(artwork: &Artwork, tolerance: f64, has_common_lines: bool) -> Self {
        let is_tab = |path: &Path| !path.role.is_for_tool();
        let mut work = Self { texts: artwork.texts.clone(), ..Self::default() };
        let mut through: Vec<Pass> = Vec::new();
        for contour in artwork.contours() {
            let runs = contour.split(is_tab).filter(|run| !run.is_empty());
            match runs.clone().next().filter(|_| has_common_lines) {
                Some(run) => {
                    work.tabs.extend(contour.iter().filter(|path| is_tab(path)).map(|path| Pass(vec![path.clone()])));
                    through.push(Pass(contour.iter().map(|path| Path { role: run[0].role, ..path.clone() }).collect()));
                }
                None => through.extend(runs.map(|run| Pass(run.to_vec()))),
            }
        }
        let mut by_pen: Vec<Vec<Pass>> = Vec::new();
        let mut pen_numbers = HashMap::new();
        for path in artwork.marks.iter().filter(|path| path.role.is_for_tool()) {
            if matches!(path.role, LineRole::Slit | LineRole::Doubtful) {
                through.push(Pass(vec![path.clone()]));
                continue;
            }
            // The same line in two pens asks for two operations.
            let number = *pen_numbers.entry((&path.pen, path.role)).or_insert(by_pen.len());
            by_pen.resize_with(by_pen.len().max(number + 1), Vec::new);
            by_pen[number].push(Pass(vec![path.clone()]));
        }
        for pass in by_pen.into_iter().chain([through]).flat_map(|passes| without_doubles(passes, tolerance)) {
            match pass.role() {
                LineRole::Mark => work.marks.push(pass),
                LineRole::Outline => work.outline.push(pass),
                _ => work.inside.push(pass),
            }
        }
        Self { cut_length: work.length_cut_through(), ..work }
    }

    pub fn length_cut_through(&self) -> f64 {
        self.inside.iter().chain(&self.outline).map(Pass::cut_length).sum()
    }

    /// With the outline and the holes moved into the waste by `distance`. A hole too small for that stays as drawn.
    pub fn offset(mut self, distance: f64, units: Units) -> Self {
        let passes = std::mem::take(&mut self.inside).into_iter().chain(std::mem::take(&mut self.outline));
        for pass in passes {
            let moved = if pass.is_contour() { kerf::offset(&pass, distance, units) } else { Vec::new() };
            self.is_too_fine |= pass.is_contour() && !kerf::reaches_everywhere(&moved, &pass, distance);
            for pass in if moved.is_empty() { vec![pass] } else { moved } {
                if pass.role() == LineRole::Outline { self.outline.push(pass) } else { self.inside.push(pass) }
            }
        }
        for tab in &mut self.tabs {
            *tab = tab.mapped(Affine::shift((tab.end() - tab.start()).right_normal() * distance));
        }
        self
    }

    pub fn mapped(&self, map: Affine) -> Self {
        let mapped = |passes: &[Pass]| passes.iter().map(|pass| pass.mapped(map)).collect();
        Self {
            texts: self.texts.iter().map(|text| text.mapped(map)).collect(),
            marks: mapped(&self.marks),
            inside: mapped(&self.inside),
            outline: mapped(&self.outline),
            tabs: mapped(&self.tabs),
            ..*self
        }
    }

    pub fn has_only_outline(&self) -> bool {
        self.texts.is_empty() && self.marks.is_empty() && self.inside.is_empty()
    }

    /// Removes what is done at this stage, and returns it.
    pub fn take(&mut self, stage: Stage) -> Self {
        let mut taken = std::mem::take(self);
        if stage == Stage::Inside {
            self.outline = std::mem::take(&mut taken.outline);
        }
        taken
    }
}

/// A closed line may bound a pocket or a filled area, so it is kept whole unless all of it is drawn twice.
fn without_doubles(passes: Vec<Pass>, tolerance: f64) -> Vec<Pass> {
    if passes.iter().all(Pass::is_contour) {
        return passes;
    }
    let remains = once::remains(&passes.iter().collect::<Vec<_>>(), tolerance, once::SHORTEST_SKIP * tolerance);
    let kept = |(pass, rest): (Pass, Option<Vec<Pass>>)| match rest {
        Some(rest) if !pass.is_contour() && (rest.is_empty() || !pass.is_closed()) => rest,
        _ => vec![pass],
    };
    passes.into_iter().zip(remains).flat_map(kept).collect()
}
