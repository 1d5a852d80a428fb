//! Whether straight cuts can part a set of convex polygons.
//!
//! A cut that parts a set also parts each of its subsets. So any cut may be made first, and there is nothing to search.

use super::convex::{Convex, Line};
use marquetry_sdk::Point;

/// The kerf of a cut begins at the cut's line, and lies ahead of it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Blade {
    pub kerf: f64,
    /// How far the kerf may reach into a part on either side.
    pub tolerance: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Behind,
    Ahead,
}

/// A cut that misses every part of a set, and the indices of those on each side.
pub struct Split {
    pub line: Line,
    pub behind: Vec<usize>,
    pub ahead: Vec<usize>,
}

impl Split {
    pub fn parts_them(&self) -> bool {
        !self.behind.is_empty() && !self.ahead.is_empty()
    }
}

impl Blade {
    /// `None` if the cut runs through the part.
    #[inline]
    pub fn side(self, line: Line, part: &Convex) -> Option<Side> {
        let (start, end) = part.extent(line.normal);
        if end <= line.offset + self.tolerance {
            Some(Side::Behind)
        } else if start >= line.offset + self.kerf - self.tolerance {
            Some(Side::Ahead)
        } else {
            None
        }
    }

    pub fn split(self, line: Line, parts: &[Convex], members: &[usize]) -> Option<Split> {
        let mut split = Split { line, behind: Vec::new(), ahead: Vec::new() };
        for &member in members {
            match self.side(line, &parts[member])? {
                Side::Behind => split.behind.push(member),
                Side::Ahead => split.ahead.push(member),
            }
        }
        Some(split)
    }

    /// The cuts along the members that miss them all.
    pub fn splits_along(self, parts: &[Convex], members: &[usize]) -> impl Iterator<Item = Split> {
        let lines = members.iter().flat_map(|&member| parts[member].tangents());
        lines.filter_map(move |line| self.split(line, parts, members))
    }

    /// A cut with members on both sides, if there is any.
    pub fn any_split(self, parts: &[Convex], members: &[usize]) -> Option<Split> {
        let along_a_side = self.splits_along(parts, members).find(Split::parts_them);
        // Any other cut can be turned counter-clockwise until it touches a part on each side.
        along_a_side.or_else(|| {
            let pairs = (0..members.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
            let lines =
                pairs.filter_map(|(first, second)| self.between(&parts[members[first]], &parts[members[second]]));
            lines.filter_map(|line| self.split(line, parts, members)).find(Split::parts_them)
        })
    }

    /// Of the cuts that have one part behind and the other ahead, the one that is turned furthest counter-clockwise.
    fn between(self, behind: &Convex, ahead: &Convex) -> Option<Line> {
        let gap = self.kerf - 1.5 * self.tolerance;
        // The direction that is turned furthest from `step` while `step` still advances along it by `gap`.
        let furthest = |step: Point| {
            let cosine = gap / step.length();
            (cosine.abs() < 1.0)
                .then(|| (step * (1.0 / step.length())).turned(Point::new(cosine, (1.0 - cosine * cosine).sqrt())))
        };
        let mut normal = furthest(ahead.middle() - behind.middle())?;
        // Each round turns the cut back until it passes between the two corners that were most in its way.
        for _ in 0..behind.corners().len() + ahead.corners().len() + 1 {
            let last = behind.farthest(normal);
            let first = ahead.farthest(-normal);
            if normal.dot(first - last) >= gap - 0.25 * self.tolerance {
                return Some(Line { normal, offset: (normal.dot(last + first) - self.kerf) / 2.0 });
            }
            normal = furthest(first - last).filter(|next| normal.cross(*next) < 0.0)?;
        }
        None
    }

    /// Some parts between which no cut passes, unless cuts can free every part.
    pub fn inseparable(self, parts: &[Convex]) -> Option<Vec<usize>> {
        let mut pending = vec![(0..parts.len()).collect::<Vec<_>>()];
        while let Some(members) = pending.pop() {
            if members.len() > 1 {
                let Some(split) = self.any_split(parts, &members) else { return Some(members) };
                pending.extend([split.behind, split.ahead]);
            }
        }
        None
    }
}
