//! Which corner of some lines costs least. Each line is met with all earlier ones at once, a lane for each.

use super::lanes::Lanes;
use super::{LANE_NUMBERS, Task};

pub(crate) const MOST_LINES: usize = 16;
/// How far `f32` may misplace a corner, as a share of its distance from the origin.
const NOISE: f32 = 2e-6;

/// Line `n` holds the points where `normal · point == reach`. A point on the side of less pays its weight times its
/// distance plus `jump`.
#[derive(Default)]
pub(crate) struct Corners {
    pub normal_x: [f32; MOST_LINES],
    pub normal_y: [f32; MOST_LINES],
    pub reach: [f32; MOST_LINES],
    pub weight: [f32; MOST_LINES],
    pub count: usize,
    /// The lines before this one cost nothing.
    pub first_weighted: usize,
    /// Only the corners on the lines from this one on are tried.
    pub first_fresh: usize,
    /// Corners are brought within these sides: left, bottom, right, top.
    pub room: [f32; 4],
    /// A corner also pays `travel` times its distance from here, which must be between `touch` and `farthest`.
    pub home: [f32; 2],
    pub travel: f32,
    pub touch: f32,
    pub farthest: f32,
    pub jump: f32,
    /// The sine below which two lines count as parallel.
    pub least_sine: f32,
    pub cost_to_beat: f32,
}

impl Task for &Corners {
    /// The two lines, the later one first. If they are parallel or the same, the corner is the point of the first that
    /// is nearest to the origin.
    type Output = Option<[usize; 2]>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let mut least = lanes.splat(self.cost_to_beat);
        let mut cheapest = lanes.splat(f32::MAX);
        for (line, &number) in LANE_NUMBERS.iter().enumerate().take(self.count).skip(self.first_fresh) {
            for first in (0..=line / L::WIDTH).map(|vector| vector * L::WIDTH) {
                let others = lanes.min(lanes.load(&LANE_NUMBERS[first..]), lanes.splat(number));
                let cost = self.cost(lanes, self.meetings(lanes, line, first));
                let pairs = lanes.add(lanes.splat(number * MOST_LINES as f32), others);
                cheapest = lanes.select(lanes.less(cost, least), pairs, cheapest);
                least = lanes.min(cost, least);
            }
        }
        let is_least = lanes.at_most(least, lanes.splat(lanes.least(least)));
        let pair = lanes.least(lanes.select(is_least, cheapest, lanes.splat(f32::MAX)));
        (pair < f32::MAX).then_some([pair as usize / MOST_LINES, pair as usize % MOST_LINES])
    }
}

impl Corners {
    /// Where `line` meets the lines from `first` on, brought within the room.
    #[inline(always)]
    fn meetings<L: Lanes>(&self, lanes: L, line: usize, first: usize) -> [L::Floats; 2] {
        let own_x = lanes.splat(self.normal_x[line]);
        let own_y = lanes.splat(self.normal_y[line]);
        let foot_x = lanes.multiply(own_x, lanes.splat(self.reach[line]));
        let foot_y = lanes.multiply(own_y, lanes.splat(self.reach[line]));
        let other_x = lanes.load(&self.normal_x[first..]);
        let other_y = lanes.load(&self.normal_y[first..]);
        let sine = lanes.subtract(lanes.multiply(own_x, other_y), lanes.multiply(own_y, other_x));
        let reached = lanes.add(lanes.multiply(other_x, foot_x), lanes.multiply(other_y, foot_y));
        let along = lanes.divide(lanes.subtract(lanes.load(&self.reach[first..]), reached), sine);
        let crosses = lanes.less(lanes.splat(self.least_sine * self.least_sine), lanes.multiply(sine, sine));
        let is_earlier = lanes.less(lanes.load(&LANE_NUMBERS[first..]), lanes.splat(LANE_NUMBERS[line]));
        let along = lanes.select(lanes.and(crosses, is_earlier), along, lanes.splat(0.0));
        let x = lanes.subtract(foot_x, lanes.multiply(along, own_y));
        let y = lanes.add(foot_y, lanes.multiply(along, own_x));
        [
            lanes.min(lanes.max(x, lanes.splat(self.room[0])), lanes.splat(self.room[2])),
            lanes.min(lanes.max(y, lanes.splat(self.room[1])), lanes.splat(self.room[3])),
        ]
    }

    #[inline(always)]
    fn cost<L: Lanes>(&self, lanes: L, [x, y]: [L::Floats; 2]) -> L::Floats {
        let way_x = lanes.subtract(x, lanes.splat(self.home[0]));
        let way_y = lanes.subtract(y, lanes.splat(self.home[1]));
        let distance = lanes.root(lanes.add(lanes.multiply(way_x, way_x), lanes.multiply(way_y, way_y)));
        let at_home = self.touch + NOISE * (self.home[0].abs() + self.home[1].abs());
        let touch = lanes.add(lanes.splat(at_home), lanes.multiply(distance, lanes.splat(NOISE)));
        let mut cost = lanes.multiply(distance, lanes.splat(self.travel));
        for line in self.first_weighted..self.count.min(MOST_LINES) {
            let reached_x = lanes.multiply(x, lanes.splat(self.normal_x[line]));
            let reached_y = lanes.multiply(y, lanes.splat(self.normal_y[line]));
            let depth = lanes.subtract(lanes.splat(self.reach[line]), lanes.add(reached_x, reached_y));
            let price = lanes.multiply(lanes.add(depth, lanes.splat(self.jump)), lanes.splat(self.weight[line]));
            cost = lanes.add(cost, lanes.select(lanes.less(touch, depth), price, lanes.splat(0.0)));
        }
        let is_in_reach = lanes.and(lanes.less(touch, distance), lanes.less(distance, lanes.splat(self.farthest)));
        lanes.select(is_in_reach, cost, lanes.splat(f32::INFINITY))
    }
}
