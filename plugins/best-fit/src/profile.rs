//! Profiles: an x for every y of an interval, straight between breaks and with jumps at them.
//!
//! Parts are pushed to the left. So a part's left side, its right side, and the front of the placed parts are profiles.

use marquetry_sdk::Point;

/// One straight stretch of a profile.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub bottom: f64,
    pub top: f64,
    /// At the bottom.
    pub x: f64,
    pub slope: f64,
}

/// Its spans go from the bottom up.
#[derive(Clone, Debug, Default)]
pub struct Profile(pub Vec<Span>);

impl Span {
    #[inline(always)]
    pub fn x_at(&self, y: f64) -> f64 {
        self.x + self.slope * (y - self.bottom)
    }

    pub fn end_x(&self) -> f64 {
        self.x_at(self.top)
    }

    fn clipped(&self, bottom: f64, top: f64) -> Self {
        let bottom = bottom.max(self.bottom);
        Self { bottom, top: top.min(self.top), x: self.x_at(bottom), slope: self.slope }
    }

    /// The integral of x from its bottom up to `y`.
    #[inline(always)]
    pub fn area_below(&self, y: f64) -> f64 {
        (y - self.bottom) * (self.x + self.x_at(y)) / 2.0
    }
}

impl Profile {
    pub fn flat(bottom: f64, top: f64, x: f64) -> Self {
        Self(vec![Span { bottom, top, x, slope: 0.0 }])
    }

    /// The left and the right side of a ring. Stretches that are no higher than `slack` are left out.
    pub fn sides(ring: &[Point], slack: f64) -> [Self; 2] {
        let mut breaks: Vec<f64> = ring.iter().map(|point| point.y).collect();
        breaks.sort_by(f64::total_cmp);
        breaks.dedup_by(|next, kept| *next - *kept <= slack);
        let ends = ring.iter().zip(ring.iter().cycle().skip(1));
        let edges: Vec<Span> = ends
            .map(|(&from, &to)| if from.y < to.y { (from, to) } else { (to, from) })
            .filter(|(low, high)| high.y - low.y > slack)
            .map(|(low, high)| Span {
                bottom: low.y,
                top: high.y,
                x: low.x,
                slope: (high.x - low.x) / (high.y - low.y),
            })
            .collect();
        let mut sides = [Self::default(), Self::default()];
        for slab in breaks.windows(2) {
            let middle = slab[0].midpoint(slab[1]);
            let crossing = edges.iter().filter(|edge| edge.bottom <= middle && middle < edge.top);
            let by_x = |a: &&Span, b: &&Span| a.x_at(middle).total_cmp(&b.x_at(middle));
            for (side, edge) in sides.iter_mut().zip([crossing.clone().min_by(by_x), crossing.max_by(by_x)]) {
                if let Some(edge) = edge {
                    side.push(edge.clipped(slab[0], slab[1]), slack / 100.0);
                }
            }
        }
        sides
    }

    /// Appends a span, or lengthens the last one if that runs on along it.
    fn push(&mut self, span: Span, slack: f64) {
        match self.0.last_mut() {
            Some(last)
                if (last.end_x() - span.x).abs() <= slack && (last.x_at(span.top) - span.end_x()).abs() <= slack =>
            {
                last.top = span.top;
            }
            _ => self.0.push(span),
        }
    }

    pub fn bottom(&self) -> f64 {
        self.0.first().map_or(0.0, |span| span.bottom)
    }

    pub fn top(&self) -> f64 {
        self.0.last().map_or(0.0, |span| span.top)
    }

    /// Both ends of every span, from the bottom up.
    pub fn corners(&self) -> impl DoubleEndedIterator<Item = Point> {
        self.0.iter().flat_map(|span| [Point::new(span.x, span.bottom), Point::new(span.end_x(), span.top)])
    }

    /// The span that holds `y`, or the nearest.
    #[inline(always)]
    pub fn index_at(&self, y: f64) -> usize {
        self.0.partition_point(|span| span.top <= y).min(self.0.len() - 1)
    }

    pub fn x_at(&self, y: f64) -> f64 {
        let span = &self.0[self.index_at(y)];
        span.x_at(y.clamp(span.bottom, span.top))
    }

    /// The integral of x between two heights.
    pub fn area(&self, bottom: f64, top: f64) -> f64 {
        let spans = self.0[self.index_at(bottom)..].iter().take_while(|span| span.bottom < top);
        spans.map(|span| span.clipped(bottom, top)).map(|span| span.area_below(span.top)).sum()
    }

    pub fn mirrored(&self) -> Self {
        Self(self.0.iter().map(|span| Span { x: -span.x, slope: -span.slope, ..*span }).collect())
    }

    /// This profile with `cover`, shifted, in the place of its own stretch at that height.
    pub fn covered(&self, cover: &Self, shift: Point, slack: f64) -> Self {
        let bottom = cover.bottom() + shift.y;
        let top = cover.top() + shift.y;
        let below = self.0.iter().take_while(|span| span.bottom < bottom - slack);
        let above = self.0.iter().skip_while(|span| span.top <= top + slack);
        let shifted =
            |span: &Span| Span { bottom: span.bottom + shift.y, top: span.top + shift.y, x: span.x + shift.x, ..*span };
        let mut covered = Self(Vec::with_capacity(self.0.len() + cover.0.len() + 1));
        covered.0.extend(below.map(|span| span.clipped(f64::NEG_INFINITY, bottom)));
        cover.0.iter().for_each(|span| covered.push(shifted(span), slack / 100.0));
        let mut above = above.map(|span| span.clipped(top, f64::INFINITY));
        above.next().into_iter().for_each(|span| covered.push(span, slack / 100.0));
        covered.0.extend(above);
        covered
    }
}

/// How far right `side`, raised by `lift`, must be shifted to be nowhere left of `front`, and the integral of `front`
/// beside it. `front` begins no higher than that side. Spans that share no more than `slack` of height pass each other.
#[inline]
pub fn rest_against(front: &[Span], side: &Profile, lift: f64, slack: f64) -> (f64, f64) {
    let mut shift = f64::NEG_INFINITY;
    let mut area = 0.0;
    let mut fixed_index = 0;
    let mut moving_index = 0;
    while let Some((fixed, moving)) = front.get(fixed_index).zip(side.0.get(moving_index)) {
        let bottom = larger(fixed.bottom, moving.bottom + lift);
        let fixed_ends_first = fixed.top < moving.top + lift;
        let top = if fixed_ends_first { fixed.top } else { moving.top + lift };
        if top - bottom > slack {
            let at_bottom = fixed.x_at(bottom);
            let at_top = fixed.x_at(top);
            shift = larger(shift, larger(at_bottom - moving.x_at(bottom - lift), at_top - moving.x_at(top - lift)));
            area += (top - bottom) * (at_bottom + at_top);
        }
        fixed_index += usize::from(fixed_ends_first);
        moving_index += usize::from(!fixed_ends_first);
    }
    (shift, area / 2.0)
}

/// One instruction, where `f64::max` takes several to look out for NaN.
#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SLACK: f64 = 1e-9;

    fn ring(points: &[[f64; 2]]) -> Vec<Point> {
        points.iter().map(|&[x, y]| Point::new(x, y)).collect()
    }

    #[test]
    fn a_wedge_comes_to_rest_in_its_notch() {
        let [_, notched] = Profile::sides(&ring(&[[0., 0.], [5., 0.], [2., 2.], [5., 4.], [0., 4.]]), SLACK);
        let [wedge, flat] = Profile::sides(&ring(&[[0., 2.], [3., 0.], [3., 4.]]), SLACK);
        assert_eq!(rest_against(&notched.0, &wedge, 0.0, SLACK), (2.0, 14.0));
        assert_eq!(notched.covered(&flat, Point::new(2.0, 0.0), SLACK).0, Profile::flat(0.0, 4.0, 5.0).0);
    }

    #[test]
    fn a_block_slides_past_one_that_it_only_touches() {
        let block = Profile::flat(0.0, 2.0, 0.0);
        let front = Profile::flat(0.0, 10.0, 1.0).covered(&block, Point::new(7.0, 3.0), SLACK);
        let shifts = [0.0, 1.0, 1.1, 4.9, 5.0].map(|lift| rest_against(&front.0, &block, lift, SLACK).0);
        assert_eq!(shifts, [1.0, 1.0, 7.0, 7.0, 1.0]);
    }
}
