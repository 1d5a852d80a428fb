//! Half-planes that a point should get out of, and the corner of them at which it pays least.

use crate::kernels::{Corners, MOST_LINES};
use crate::{Bounds, Kernel, Point, Vector};

/// Of the room's sides, the nearest upright one and the nearest level one make corners too.
const SIDES: usize = 2;
/// Walls that meet at a smaller sine make no corner.
const LEAST_SINE: f64 = 1e-3;

/// A point is clear of it where `exit · point >= reach`.
#[derive(Clone, Copy, Debug)]
pub struct Wall {
    pub exit: Vector,
    pub reach: f64,
    pub weight: f64,
}

impl Wall {
    /// How many a [`Walk`] may have.
    pub const MOST: usize = MOST_LINES - SIDES;

    #[inline]
    fn depth(&self, point: Point) -> f64 {
        self.reach - self.exit.dot(point.to_vector())
    }
}

/// A point among walls. Behind a wall, it pays that wall's weight times its depth plus `jump`.
pub struct Walk<'a> {
    pub walls: &'a [Wall],
    /// How many of the last walls were found at `at`. Only corners on those are tried.
    pub fresh: usize,
    pub at: Point,
    pub room: Bounds,
    /// A corner also pays `travel` times its distance from here, which must be between `touch` and `farthest`.
    pub home: Point,
    pub travel: f64,
    pub farthest: f64,
    /// Depths up to this are free.
    pub touch: f64,
    pub jump: f64,
}

impl Walk<'_> {
    /// The cheapest point, if it costs less than `to_beat`, where a fresh wall is nearest to `at`, or meets another wall
    /// or the room's side.
    #[inline]
    pub fn cheapest_corner(&self, kernel: Kernel, to_beat: f64) -> Option<Point> {
        let relative = |point: Point| [(point.x - self.at.x) as f32, (point.y - self.at.y) as f32];
        let [left, bottom] = relative(self.room.min);
        let [right, top] = relative(self.room.max);
        let mut corners = Corners {
            count: SIDES + self.walls.len(),
            first_weighted: SIDES,
            first_fresh: SIDES + self.walls.len() - self.fresh,
            room: [left, bottom, right, top],
            home: relative(self.home),
            travel: self.travel as f32,
            touch: self.touch as f32,
            farthest: self.farthest as f32,
            jump: self.jump as f32,
            least_sine: LEAST_SINE as f32,
            cost_to_beat: to_beat as f32,
            ..Corners::default()
        };
        let sides = self.sides();
        let mut note = |line: usize, wall: &Wall| {
            corners.normal_x[line] = wall.exit.x as f32;
            corners.normal_y[line] = wall.exit.y as f32;
            corners.reach[line] = wall.depth(self.at) as f32;
            corners.weight[line] = wall.weight as f32;
        };
        sides.iter().enumerate().for_each(|(line, side)| note(line, side));
        self.walls.iter().enumerate().for_each(|(rank, wall)| note(SIDES + rank, wall));
        let [own, other] = kernel.run(&corners)?;
        let other = if other < SIDES { &sides[other] } else { &self.walls[other - SIDES] };
        Some(self.room.clamp(self.meeting(&self.walls[own - SIDES], other)))
    }

    /// The same, for a point that may not lie just anywhere. `instead` gives the points that it may take for a corner.
    pub fn cheapest_near_corner<const COUNT: usize>(
        &self,
        to_beat: f64,
        instead: impl Fn(Point) -> [Point; COUNT],
    ) -> Option<Point> {
        let sides = self.sides();
        let mut least = to_beat;
        let mut cheapest = None;
        for (rank, wall) in self.walls.iter().enumerate().skip(self.walls.len() - self.fresh) {
            for other in sides.iter().chain(&self.walls[..=rank]) {
                for point in instead(self.meeting(wall, other)).map(|point| self.room.clamp(point)) {
                    let cost = self.cost(point);
                    if cost < least {
                        least = cost;
                        cheapest = Some(point);
                    }
                }
            }
        }
        cheapest
    }

    /// What a point pays.
    pub fn cost(&self, point: Point) -> f64 {
        let distance = point.distance(self.home);
        if distance <= self.touch || distance >= self.farthest {
            return f64::INFINITY;
        }
        let price = |wall: &Wall| {
            let depth = wall.depth(point);
            f64::from(depth > self.touch) * wall.weight * (depth + self.jump)
        };
        self.travel * distance + self.walls.iter().map(price).sum::<f64>()
    }

    #[inline]
    fn sides(&self) -> [Wall; SIDES] {
        let nearer = |at: f64, low: f64, high: f64| if at - low < high - at { low } else { high };
        let Bounds { min, max } = self.room;
        [
            Wall { exit: Vector::new(1.0, 0.0), reach: nearer(self.at.x, min.x, max.x), weight: 0.0 },
            Wall { exit: Vector::new(0.0, 1.0), reach: nearer(self.at.y, min.y, max.y), weight: 0.0 },
        ]
    }

    /// If the two are parallel, the point of `wall` that is nearest to `at`.
    #[inline]
    fn meeting(&self, wall: &Wall, other: &Wall) -> Point {
        let foot = self.at + wall.exit * wall.depth(self.at);
        let sine = wall.exit.cross(other.exit);
        let along = if sine.abs() > LEAST_SINE { other.depth(foot) / sine } else { 0.0 };
        foot + Vector::new(-wall.exit.y, wall.exit.x) * along
    }
}
