//! Finds a shape's best lattices: of each orientation alone, and of pairs in every way that they touch.

use crate::edges::{Edge, edges};
use crate::packing::densest;
use marquetry_sdk::{Bounds, Engine, Point, Result, Shape, Turn};

/// How many places around the first part of a pair are tried for the second, at corners and again at even steps.
const STOPS: usize = 32;
/// Rows are tried in this many directions, the two axes among them.
const DIRECTIONS: usize = 8;
/// How many lattices of each cell are refined, for each axis and for slanted rows.
const KEPT: usize = 3;
/// How often refining halves its steps.
const HALVINGS: usize = 8;
/// A lattice that is less dense than this share of the best so far is given up.
const GOOD_ENOUGH: f64 = 0.75;

/// A part of a lattice's cell.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    /// An index into the turns that the lattices were found for.
    pub turn: usize,
    pub shift: Point,
    /// The x of its right end, from its pose.
    pub right: f64,
}

#[derive(Clone, Debug)]
pub struct Lattice {
    pub members: Vec<Member>,
    /// Along a row, and from row to row.
    pub steps: [Point; 2],
}

/// A shape in one orientation.
struct Turned {
    shape: Shape,
    bounds: Bounds,
    /// Its no-fit polygon with itself.
    own: Vec<Edge>,
}

/// One orientation, or two with the no-fit polygon between them.
struct Cell<'a> {
    turned: &'a [Turned],
    turns: Vec<usize>,
    area: f64,
    /// Where the second part touches the first, and the first the second.
    contact: [Vec<Edge>; 2],
    /// The length of the contact up to the end of each edge.
    lengths: Vec<f64>,
}

#[derive(Clone, Copy)]
struct Trial {
    /// How far along the contact the second part is.
    stop: f64,
    /// The direction of the rows, in degrees.
    angle: f64,
    steps: [Point; 2],
    density: f64,
}

/// Lattices worth trying on real stock, whose edges decide among them. `outline` includes half the spacing.
pub fn find(engine: &Engine, outline: &Shape, turns: &[Turn]) -> Result<Vec<Lattice>> {
    let mut turned = Vec::new();
    for turn in turns {
        if !engine.spend(0)? {
            return Ok(Vec::new());
        }
        let shape = outline.moved(turn.at(0.0, 0.0))?;
        turned.push(Turned { bounds: shape.bounds()?, own: edges(&shape.no_fit(&shape)?)?, shape });
    }
    let (mut lattices, mut best) = (Vec::new(), 0.0);
    for cell in (0..turns.len()).map(|turn| vec![turn]).chain(pairs(turns)) {
        if engine.spend(0)? {
            lattices.extend(Cell::new(&turned, cell, outline.area()?)?.lattices(engine, &mut best)?);
        }
    }
    Ok(lattices)
}

/// Half turns and mirror images interlock best. Without any, each orientation is paired with the first.
fn pairs(turns: &[Turn]) -> Vec<Vec<usize>> {
    let all = (0..turns.len()).flat_map(|second| (0..second).map(move |first| vec![first, second]));
    let opposed = |pair: &Vec<usize>| {
        let (first, second) = (turns[pair[0]], turns[pair[1]]);
        // Mirrored about an axis of the stock, the rotations cancel; half a turn apart, they are equal.
        let sign = if first.mirror == second.mirror { -1.0 } else { 1.0 };
        ((first.rotation + sign * second.rotation + 90.0).rem_euclid(180.0) - 90.0).abs() < 1e-6
    };
    let chosen: Vec<_> = all.clone().filter(opposed).collect();
    if chosen.is_empty() { all.filter(|pair| pair[0] == 0).collect() } else { chosen }
}

impl<'a> Cell<'a> {
    fn new(turned: &'a [Turned], turns: Vec<usize>, part_area: f64) -> Result<Self> {
        let contact = match turns[..] {
            [first, second] => edges(&turned[first].shape.no_fit(&turned[second].shape)?)?,
            _ => Vec::new(),
        };
        let lengths = contact.iter().scan(0.0, |sum, &[from, to]| {
            *sum += (to - from).length();
            Some(*sum)
        });
        let (lengths, reverse) = (lengths.collect(), contact.iter().map(|edge| edge.map(|corner| -corner)).collect());
        Ok(Self { turned, area: part_area * turns.len() as f64, turns, contact: [contact, reverse], lengths })
    }

    fn perimeter(&self) -> f64 {
        self.lengths.last().copied().unwrap_or(0.0)
    }

    /// Where the second part lies.
    fn shift_at(&self, stop: f64) -> Point {
        let Some(last) = self.lengths.len().checked_sub(1) else { return Point::default() };
        let stop = stop.rem_euclid(self.perimeter());
        let index = self.lengths.partition_point(|&length| length <= stop).min(last);
        let [from, to] = self.contact[0][index];
        to + (from - to) * ((self.lengths[index] - stop) / (to - from).length())
    }

    /// The width and height of the cell's bounds.
    fn size_at(&self, stop: f64) -> Point {
        let [first, second] = [0, self.turns.len() - 1].map(|member| self.turned[self.turns[member]].bounds);
        let Point { x, y } = self.shift_at(stop);
        let Bounds { left, bottom, right, top } = second;
        let both = first.union(Bounds { left: left + x, bottom: bottom + y, right: right + x, top: top + y });
        Point { x: both.width(), y: both.height() }
    }

    /// Even steps, and the ends and middles of edges; of many, those that make the most compact pairs.
    fn stops(&self) -> Vec<f64> {
        if self.lengths.is_empty() {
            return vec![0.0];
        }
        let starts = [0.0].iter().chain(&self.lengths);
        let mut stops: Vec<f64> =
            starts.zip(&self.lengths).flat_map(|(&from, &to)| [from, from.midpoint(to)]).collect();
        let extent = |stop: f64| self.size_at(stop).x * self.size_at(stop).y;
        stops.sort_by(|&a, &b| extent(a).total_cmp(&extent(b)));
        stops.truncate(STOPS);
        stops.extend((0..STOPS).map(|step| (step as f64 + 0.5) * self.perimeter() / STOPS as f64));
        stops
    }

    fn attempt(&self, stop: f64, angle: f64, least_density: f64) -> Option<Trial> {
        let mut pieces: Vec<_> =
            self.turns.iter().map(|&turn| (&self.turned[turn].own[..], Point::default())).collect();
        if self.turns.len() == 2 {
            let shift = self.shift_at(stop);
            pieces.extend([(&self.contact[0][..], -shift), (&self.contact[1][..], shift)]);
        }
        let (y, x) = if angle == 90.0 { (1.0, 0.0) } else { angle.to_radians().sin_cos() };
        let steps = densest(&pieces, Point { x, y }, self.area, least_density)?;
        Some(Trial { stop, angle, steps, density: self.area / steps[0].cross(steps[1]).abs() })
    }

    /// Slides the second part along the first, and turns slanted rows, while that gains.
    fn refined(&self, mut trial: Trial, is_slanted: bool) -> Trial {
        let (mut slide, mut swing) = (self.perimeter() / STOPS as f64, 180.0 / DIRECTIONS as f64);
        for _ in 0..HALVINGS {
            (slide, swing) = (slide / 2.0, swing / 2.0);
            let slides = [(slide, 0.0), (-slide, 0.0)].into_iter().filter(|_| slide > 0.0);
            for (slide, swing) in slides.chain([(0.0, swing), (0.0, -swing)].into_iter().filter(|_| is_slanted)) {
                let denser = self.attempt(trial.stop + slide, trial.angle + swing, trial.density * (1.0 + 1e-5));
                trial = denser.unwrap_or(trial);
            }
        }
        trial
    }

    /// `best` is the highest density so far, of any cell.
    fn lattices(&self, engine: &Engine, best: &mut f64) -> Result<Vec<Lattice>> {
        let angles = (0..DIRECTIONS).map(|step| step as f64 * 180.0 / DIRECTIONS as f64);
        let slanted: Vec<f64> = angles.filter(|angle| angle % 90.0 != 0.0).collect();
        let (stops, mut kept) = (self.stops(), Vec::new());
        for angles in [&[0.0], &[90.0], &slanted[..]] {
            let (mut trials, is_slanted) = (Vec::new(), angles.len() > 1);
            for &stop in &stops {
                if !engine.spend(0)? {
                    return Ok(Vec::new());
                }
                trials.extend(angles.iter().filter_map(|&angle| self.attempt(stop, angle, GOOD_ENOUGH * *best)));
                *best = trials.iter().map(|trial| trial.density).fold(*best, f64::max);
            }
            // The most compact pair loses least at the stock's edges, even if others are denser.
            kept.extend(trials.first().filter(|_| !is_slanted && self.turns.len() == 2));
            trials.sort_by_key(|trial| (-1e4 * trial.density).round() as i64);
            let count = if self.turns.len() == 2 { KEPT } else { 1 };
            kept.extend(trials.into_iter().take(count).map(|trial| self.refined(trial, is_slanted)));
        }
        // Boxes in a grid, as a person would lay them, can win where the stock holds only a few rows.
        let Point { x, y } = self.size_at(stops[0]);
        let grid = self.lattice(stops[0], [Point { x, y: 0.0 }, Point { x: 0.0, y }]);
        Ok([grid].into_iter().chain(kept.iter().map(|trial| self.lattice(trial.stop, trial.steps))).collect())
    }

    fn lattice(&self, stop: f64, steps: [Point; 2]) -> Lattice {
        let members = self.turns.iter().zip([Point::default(), self.shift_at(stop)]);
        let members = members.map(|(&turn, shift)| Member { turn, shift, right: self.turned[turn].bounds.right });
        Lattice { members: members.collect(), steps }
    }
}
