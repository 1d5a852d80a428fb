//! The deepest gap in the front of the placed parts, and how well a piece fits there.

use crate::catalogue::{Bin, Catalogue, Piece, crossing};
use crate::profile::{Profile, Span, rest_against};
use marquetry_sdk::Point;

/// A gap that is narrower than this share of a grain counts as no deeper than its rim.
const SLIVER: f64 = 0.5;
/// Samples of the smoothed front per grain.
const SAMPLES: usize = 3;
const MOST_SAMPLES: f64 = 400.0;
/// The stock's edges count as parts that reach this many mean part sizes past the gap.
const EDGE_REACH: f64 = 1.5;

/// A piece at rest against the front.
#[derive(Clone, Copy)]
pub struct Fit {
    pub at: Point,
    /// The area that it takes and traps, and what the front that it leaves is expected to waste.
    pub loss: f64,
}

/// What a loss is made of, beside the area that is used up.
#[derive(Clone, Copy)]
pub struct Penalties {
    /// Per length that the front goes to and fro.
    pub roughness: f64,
    /// A strip at the stock's end that is thinner than this is lost.
    pub least_width: f64,
    /// A piece that comes to rest further than this past the rim is not in the gap.
    pub reach: f64,
}

pub struct Gap<'a> {
    bin: &'a Bin,
    /// The stretch of the front that pieces here can touch.
    spans: &'a [Span],
    /// The x of its floor.
    pub depth: f64,
    /// The x from which it is wider than a sliver.
    rim: f64,
    /// Its lowest and highest y at the floor, and a grain past its rim.
    walls: [[f64; 2]; 2],
    /// A corner of its floor, and the span of the whole front that this ends.
    floor: (Point, usize),
    grain: f64,
    slack: f64,
    smoothed: Smoothed,
}

/// The front's mean x over a grain, at even steps, each with the distance that it has gone to and fro so far.
struct Smoothed {
    bottom: f64,
    per_length: f64,
    samples: Vec<[f64; 2]>,
}

impl<'a> Gap<'a> {
    /// No piece is taller than `tallest`.
    pub fn deepest(front: &'a Profile, bin: &'a Bin, catalogue: &Catalogue, tallest: f64) -> Self {
        let Catalogue { grain, slack, .. } = *catalogue;
        let (floor, span, rim) = deepest_floor(front, SLIVER * grain, slack);
        let at_floor = walls(front, span, floor, floor.x + slack, slack);
        let [low, high] = walls(front, span, floor, rim + grain, slack);
        // A wide gap is filled from its lower end.
        let bottom = at_floor[0] - tallest;
        let top = at_floor[1].min(at_floor[0] + 2.0 * tallest) + tallest;
        let edge = (rim + EDGE_REACH * catalogue.mean_size).min(bin.right_range[1]);
        Self {
            bin,
            spans: &front.0[front.index_at(bottom)..=front.index_at(top)],
            depth: floor.x,
            rim,
            floor: (floor, span),
            walls: [[at_floor[0], at_floor[1].min(top - tallest)], [low.max(bottom), high.min(top)]],
            grain,
            slack,
            smoothed: Smoothed::new(
                front,
                [bottom.max(front.bottom()) - grain, top.min(front.top()) + grain],
                grain,
                edge,
            ),
        }
    }

    /// The front with this gap given up, to `rise` past its rim; and the loss.
    pub fn filled(&self, front: &Profile, rise: f64, penalties: Penalties) -> (Profile, f64) {
        let level = (self.rim + rise).min(self.bin.right_range[1]);
        let [bottom, top] = walls(front, self.floor.1, self.floor.0, level, self.slack);
        let area = level * (top - bottom) - front.area(bottom, top);
        let smoothing = 2.0 * area / (top - bottom).max(self.grain);
        let on_stock = area.min(-self.bin.mirrored_right.area(bottom, top) - front.area(bottom, top)).max(0.0);
        let cover = Profile::flat(bottom, top, level);
        (front.covered(&cover, Point::default(), self.slack), on_stock - penalties.roughness * smoothing)
    }

    /// The lowest and the highest y for the piece's bottom: it stays on the stock, and covers some of the floor.
    fn lifts(&self, piece: &Piece) -> Option<[f64; 2]> {
        let [low, high] = self.walls[0];
        let covered = (high - low).min(SLIVER * self.grain).min(piece.height);
        let lowest = (low + covered - piece.height).max(self.bin.left.bottom());
        let highest = (high - covered).min(self.bin.left.top() - piece.height);
        let has_room = self.depth + piece.width <= self.bin.right_range[1] + 3.0 * self.slack;
        (has_room && lowest <= highest + 3.0 * self.slack).then_some([lowest, highest.max(lowest)])
    }

    /// The best of the fits at which one of the piece's feet touches a wall, and how many were tried.
    pub fn fit(&self, piece: &Piece, penalties: Penalties) -> (Option<Fit>, usize) {
        let Some([lowest, highest]) = self.lifts(piece) else { return (None, 0) };
        let mut tried = [f64::NAN; 4];
        let mut count = 0;
        let mut best: Option<Fit> = None;
        for (wall, foot) in self.walls.as_flattened().iter().zip(piece.feet.as_flattened()) {
            let lift = (wall - foot).clamp(lowest, highest);
            if !tried.iter().any(|other| (other - lift).abs() <= self.slack) {
                tried[count] = lift;
                count += 1;
                best = self.fit_at(piece, lift, penalties).filter(|fit| fit.beats(best, self.slack)).or(best);
            }
        }
        (best, count)
    }

    /// Slides the piece up and down in ever smaller steps, two tries for each.
    pub fn refine(&self, piece: &Piece, mut best: Fit, steps: usize, penalties: Penalties) -> Fit {
        let Some([lowest, highest]) = self.lifts(piece) else { return best };
        let mut step = piece.height / 6.0;
        for _ in 0..steps {
            for lift in [best.at.y - step, best.at.y + step] {
                let fit = self.fit_at(piece, lift.clamp(lowest, highest), penalties);
                best = fit.filter(|fit| fit.beats(Some(best), self.slack)).unwrap_or(best);
            }
            step *= 0.45;
        }
        best
    }

    /// `None` if the piece then misses the gap, or reaches past the stock's end.
    #[inline]
    fn fit_at(&self, piece: &Piece, lift: f64, penalties: Penalties) -> Option<Fit> {
        let beside = &self.spans[self.spans.partition_point(|span| span.top <= lift)..];
        let (x, front_area) = rest_against(beside, &piece.left, lift, self.slack);
        if x > self.rim + penalties.reach {
            return None;
        }
        let mut spare = self.bin.right_range[0] - x - piece.width;
        if spare < penalties.least_width && !self.bin.stock.is_plain {
            let end = &self.bin.mirrored_right;
            spare = -x - rest_against(&end.0[end.index_at(lift)..], &piece.mirrored_right, lift, self.slack).0;
        }
        if spare < -3.0 * self.slack || !x.is_finite() {
            return None;
        }
        let [below, gone_below] = self.smoothed.at(lift - self.grain / 2.0);
        let [above, gone_above] = self.smoothed.at(lift + piece.height + self.grain / 2.0);
        let steps = (x + piece.right_ends[0] - below).abs() + (x + piece.right_ends[1] - above).abs();
        let roughness = steps + piece.roughness - (gone_above - gone_below);
        let end = if spare < penalties.least_width { x + spare } else { x };
        let loss = end * piece.height + piece.right_area - front_area + penalties.roughness * roughness;
        Some(Fit { at: Point::new(x, lift), loss })
    }
}

impl Fit {
    /// Rounding must not move a piece out of a corner.
    fn beats(&self, other: Option<Self>, slack: f64) -> bool {
        other.is_none_or(|other| self.loss < other.loss - slack * slack)
    }
}

/// The leftmost corner of the deepest gap, the index of its span, and the x of the gap's rim.
fn deepest_floor(front: &Profile, sliver: f64, slack: f64) -> (Point, usize, f64) {
    let x_at = |y: f64| if y < front.bottom() || y > front.top() { f64::INFINITY } else { front.x_at(y) };
    let mut deepest = (Point::new(f64::INFINITY, front.bottom()), 0, f64::INFINITY);
    for (index, span) in front.0.iter().enumerate() {
        let falls = span.end_x() < span.x - slack;
        let corner = if falls { Point::new(span.end_x(), span.top) } else { Point::new(span.x, span.bottom) };
        if corner.x >= deepest.2 - slack {
            continue;
        }
        let neighbour = if falls {
            front.0.get(index + 1).map(|next| next.x)
        } else {
            index.checked_sub(1).map(|before| front.0[before].end_x())
        };
        if neighbour.is_some_and(|x| x < corner.x - slack) {
            continue;
        }
        let rim = x_at(corner.y - sliver).min(x_at(corner.y + sliver));
        let rim = if rim.is_finite() { rim.max(corner.x) } else { corner.x };
        if rim < deepest.2 - slack {
            deepest = (corner, index, rim);
        }
    }
    deepest
}

/// From a corner of a span, how far down and up the front stays left of `x`.
fn walls(front: &Profile, span: usize, corner: Point, x: f64, slack: f64) -> [f64; 2] {
    let ends = |span: &Span| [Point::new(span.x, span.bottom), Point::new(span.end_x(), span.top)];
    let wall = |corners: &mut dyn Iterator<Item = Point>| {
        let mut last = corner;
        for next in corners {
            if next.x > x {
                return crossing(last, next, x, slack);
            }
            last = next;
        }
        last.y
    };
    let is_at_bottom = corner.y == front.0[span].bottom;
    let mut down = front.0[..=span].iter().flat_map(ends).rev().skip(usize::from(is_at_bottom));
    let mut up = front.0[span..].iter().flat_map(ends).skip(usize::from(!is_at_bottom));
    [wall(&mut down), wall(&mut up)]
}

impl Smoothed {
    /// Beyond the front's ends, x is `edge`.
    fn new(front: &Profile, [bottom, top]: [f64; 2], grain: f64, edge: f64) -> Self {
        let step = (grain / SAMPLES as f64).max((top - bottom) / MOST_SAMPLES);
        let count = ((top - bottom) / step) as usize + 2;
        let start = bottom - step * SAMPLES as f64 / 2.0;
        let mut index = front.index_at(start);
        let mut passed = 0.0;
        let mut area_below = |y: f64| {
            while index + 1 < front.0.len() && front.0[index].top < y {
                passed += front.0[index].area_below(front.0[index].top);
                index += 1;
            }
            let within = y.clamp(front.bottom(), front.top());
            passed + front.0[index].area_below(within) + edge * (y - within)
        };
        let areas: Vec<f64> = (0..count + SAMPLES).map(|sample| area_below(start + sample as f64 * step)).collect();
        let mut samples: Vec<[f64; 2]> = Vec::with_capacity(count);
        for window in areas.windows(SAMPLES + 1) {
            let mean = (window[SAMPLES] - window[0]) / (step * SAMPLES as f64);
            samples.push([mean, samples.last().map_or(0.0, |[before, gone]| gone + (mean - before).abs())]);
        }
        Self { bottom, per_length: step.recip(), samples }
    }

    #[inline(always)]
    fn at(&self, y: f64) -> [f64; 2] {
        let place = (y - self.bottom) * self.per_length;
        let index = (place as usize).min(self.samples.len() - 2);
        let share = place - index as f64;
        [0, 1].map(|value| self.samples[index][value] * (1.0 - share) + self.samples[index + 1][value] * share)
    }
}
