//! The parts of one sheet as elastic bodies behind a movable wall, and the energy in them.

use super::body::{Body, Coordinates};
use super::skin::{Facing, Skin};
use crate::Problem;
use crate::detail::Detail;
use marquetry_geometry::{Bounds, Point, Transform, Vector};
use marquetry_model::Sheet;
use rustc_hash::FxHashSet;

/// How near, as a share of the mean size, two bodies are paired, and a corner is watched.
const PAIRING: f64 = 0.15;
const WATCHING: f64 = 0.02;
/// In place of a body.
const STOCK: usize = usize::MAX;

pub(super) struct Heap<'a> {
    problem: &'a Problem,
    detail: &'a Detail,
    stock: usize,
    pub bodies: Vec<Body>,
    /// Each pair of skins both ways round, with the bodies that carry them.
    facings: Vec<([usize; 2], Facing<'a>)>,
    paired: FxHashSet<[usize; 2]>,
    /// Within the margins.
    area: Bounds,
    /// Where the wall stood at first, and how far it moves per unit of the last coordinate.
    first_wall: f64,
    gearing: f64,
    /// The force on the wall.
    pub force: f64,
    /// As of the latest evaluation: the wall's x, the energy in the overlaps, and the deepest of them.
    pub wall: f64,
    pub stored: f64,
    pub deepest: f64,
}

impl<'a> Heap<'a> {
    pub fn new(problem: &'a Problem, detail: &'a Detail, sheet: &Sheet) -> Self {
        let stock = sheet.stock;
        let bodies: Vec<Body> =
            sheet.placements.iter().map(|&placement| Body::new(problem, placement, stock)).collect();
        let area = problem.stock_bounds(stock).grown(-problem.job.margin);
        let wall = problem.checker.measurer().used_end(sheet) - problem.job.margin;
        let mut facings = Vec::new();
        for (index, body) in bodies.iter().enumerate().filter(|(_, body)| !body.placement.locked) {
            for [region, own] in detail.obstacles(problem, body.placement.part, stock).skins(problem) {
                facings.extend(both_ways([index, STOCK], [own, region], 0.0));
            }
        }
        let gearing = 0.7 * ((wall - area.min.x) / area.height().max(problem.tolerance)).sqrt();
        let (paired, force, stored, deepest) = Default::default();
        Self {
            problem,
            detail,
            stock,
            bodies,
            facings,
            paired,
            area,
            first_wall: wall,
            gearing,
            force,
            wall,
            stored,
            deepest,
        }
    }

    pub fn dimensions(&self) -> usize {
        3 * self.bodies.len() + 1
    }

    /// Pairs the bodies that have come near each other. True if there were any.
    pub fn pair_up(&mut self) -> bool {
        let (problem, before) = (self.problem, self.facings.len());
        let skin = |body: &Body| self.detail.outline(problem, body.placement.part, false).skin(problem);
        let (mut index, mut near) = (problem.new_index(self.stock), Vec::new());
        for (number, body) in self.bodies.iter().enumerate() {
            let bounds = Bounds::around(skin(body).bounds().corners().map(|corner| body.pose.apply(corner)));
            index.meeting(
                bounds.grown(PAIRING * problem.mean_size + problem.parts[body.placement.part].most_extra),
                &mut near,
            );
            index.set(number as u32, None, bounds);
            for (other, earlier) in near.iter().map(|&other| (other as usize, &self.bodies[other as usize])) {
                if !(body.placement.locked && earlier.placement.locked) && self.paired.insert([number, other]) {
                    let gap = problem.rules.extra_distance(body.placement.part, earlier.placement.part);
                    self.facings.extend(both_ways([number, other], [skin(body), skin(earlier)], gap));
                }
            }
        }
        self.facings.len() > before
    }

    /// The last coordinate moves the wall, and each body by its share of that, so that a long roll gives way all along.
    pub fn energy(&mut self, coordinates: &[f64], gradient: &mut [f64]) -> f64 {
        let (problem, margin) = (self.problem, WATCHING * self.problem.mean_size);
        let ((own, stroke), (slopes, wall_slope)) = (coordinates.as_chunks::<3>(), gradient.as_chunks_mut::<3>());
        let (stroke, left, length) = (stroke[0] * self.gearing, self.area.min.x, self.first_wall - self.area.min.x);
        let share = |body: &Body| body.freedom.x * (body.home.x - left) / length;
        self.wall = self.first_wall - stroke;
        let area = Bounds { max: Point::new(self.wall.min(self.area.max.x), self.area.max.y), ..self.area };
        let (mut springs, mut on_wall) = (Springs::default(), 0.0);
        for ((body, &[x, y, turn]), slope) in self.bodies.iter_mut().zip(own).zip(slopes.iter_mut()) {
            let excess = body.move_to(Vector::new(x - stroke * share(body), y), turn);
            slope[2] += excess;
            springs.add(Vector::new(2.0 * excess, 0.0), 0.25);
            let (centre, lever) = (body.pose.shift, body.lever);
            body.touch_walls(problem, area, margin, |point, way| {
                springs.add(way, 1.0);
                apply(slope, point.to_vector() - centre, way, lever);
                on_wall -= way.x.min(0.0);
            });
        }
        for (carriers, facing) in &mut self.facings {
            let [own, other] = carriers.map(|body| self.bodies.get(body).map_or(Transform::NONE, |body| body.pose));
            facing.touch(other.inverse().after(own), margin, problem.touch, |point, way| {
                springs.add(way, 1.0);
                let point = other.apply(point).to_vector();
                let way = Transform { shift: Vector::default(), ..other }.apply(way.to_point()).to_vector();
                for (index, way) in carriers.iter().zip([way, -way]).filter(|(index, _)| **index != STOCK) {
                    let body = &self.bodies[*index];
                    apply(&mut slopes[*index], point - body.pose.shift, way, body.lever);
                }
            });
        }
        on_wall = if self.wall < self.area.max.x { on_wall } else { 0.0 };
        for (body, slope) in self.bodies.iter().zip(slopes) {
            *slope = [slope[0] * body.freedom.x, slope[1] * body.freedom.y, slope[2] * f64::from(body.can_turn())];
            on_wall -= slope[0] * share(body);
        }
        wall_slope[0] = (on_wall - self.force) * self.gearing;
        (self.stored, self.deepest) = (springs.energy, springs.deepest_square.sqrt());
        self.stored - self.force * stroke
    }
}

#[derive(Default)]
struct Springs {
    energy: f64,
    deepest_square: f64,
}

impl Springs {
    #[inline]
    fn add(&mut self, way: Vector, stiffness: f64) {
        self.energy += stiffness * way.length_squared() / 2.0;
        self.deepest_square = self.deepest_square.max(way.length_squared());
    }
}

/// Adds a force that acts at `arm` from a body's centre.
#[inline]
fn apply(slope: &mut Coordinates, arm: Vector, force: Vector, lever: f64) {
    *slope = [slope[0] - force.x, slope[1] - force.y, slope[2] - arm.cross(force) / lever];
}

fn both_ways([first, second]: [usize; 2], [own, other]: [&Skin; 2], gap: f64) -> [([usize; 2], Facing<'_>); 2] {
    [([first, second], Facing::new(own, other, gap)), ([second, first], Facing::new(other, own, gap))]
}
