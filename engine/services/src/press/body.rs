//! A placed part that may slide and turn.

use crate::Problem;
use marquetry_geometry::{Bounds, Point, Transform, Vector};
use marquetry_model::{Placement, Pose, TurnRule};

/// Each body has three coordinates: its shift along x and y, and its turn as a length along its rim.
pub(super) type Coordinates = [f64; 3];

pub(super) struct Body {
    pub placement: Placement,
    /// Where its centre lay at first.
    pub home: Point,
    /// From its centred shape onto the sheet.
    pub pose: Transform,
    /// Of the turn coordinate. It gives a turn about the stiffness of a shift.
    pub lever: f64,
    /// The least and the most of that coordinate that the job and the rules allow.
    leeway: [f64; 2],
    turn: f64,
    /// Along x and y: 1 where it may slide, and 0 where a lock or a grid holds it.
    pub freedom: Vector,
    /// No point of the true shape is further from the centre.
    pub radius: f64,
    /// The hull's corners that could touch a straight wall, and the turn at which they were chosen.
    extremes: (Vec<Point>, f64),
}

impl Body {
    pub fn new(problem: &Problem, placement: Placement, stock: usize) -> Self {
        let (facts, Pose { rotation, mirror, .. }) = (&problem.parts[placement.part], placement.pose);
        let (home, lever) = (placement.pose.transform().apply(facts.centre), 0.35 * facts.length);
        let holds_here = |rule: &&TurnRule| {
            (rule.part, rule.stock) == (placement.part, stock)
                && rule.region.as_ref().is_none_or(|region| region.contains(home))
        };
        let rules = problem.rules.turns.iter().filter(holds_here);
        let turns =
            rules.fold(problem.job.parts[placement.part].turns(), |turns, rule| turns.intersection(&rule.turns));
        let repeat = problem.grid(placement.part, stock).map(|grid| grid.repeat);
        let slides = |repeat: f64| f64::from(repeat == 0.0 && !placement.locked);
        let freedom = Vector::new(slides(repeat.unwrap_or_default().x), slides(repeat.unwrap_or_default().y));
        let leeway = if placement.locked || repeat.is_some() { [0.0; 2] } else { turns.leeway(rotation, mirror) };
        Self {
            pose: Transform { shift: home.to_vector(), ..Transform::turn(rotation, mirror) },
            leeway: leeway.map(|degrees| degrees.to_radians() * lever),
            turn: 0.0,
            freedom,
            radius: facts.hull.points().map(|point| point.to_vector().length()).fold(0.0, f64::max),
            extremes: (Vec::new(), f64::INFINITY),
            placement,
            home,
            lever,
        }
    }

    pub fn can_turn(&self) -> bool {
        self.leeway[0] < self.leeway[1]
    }

    /// Returns by how much the turn is beyond what is allowed.
    #[inline]
    pub fn move_to(&mut self, shift: Vector, turn: f64) -> f64 {
        if std::mem::replace(&mut self.turn, turn) != turn {
            self.pose = Transform::turn(self.angle(turn), self.pose.mirror);
        }
        self.pose.shift = self.home.to_vector() + shift;
        turn - turn.clamp(self.leeway[0], self.leeway[1])
    }

    fn angle(&self, turn: f64) -> f64 {
        self.placement.pose.rotation + (turn / self.lever).to_degrees()
    }

    /// Calls `push` with each corner that is outside `area`, and its way back in.
    #[inline]
    pub fn touch_walls(&mut self, problem: &Problem, area: Bounds, margin: f64, mut push: impl FnMut(Point, Vector)) {
        let inner = area.grown(-self.radius);
        if !inner.is_empty() && inner.contains(self.pose.shift.to_point()) {
            return;
        }
        if (self.turn - self.extremes.1).abs() * self.radius / self.lever > margin / 2.0 {
            let corners = problem.parts[self.placement.part].hull.points();
            let core = Bounds::around(corners.clone().map(|corner| self.pose.apply(corner)));
            let core = core.grown(-if self.can_turn() { margin } else { problem.touch });
            let is_outer = |corner: &Point| core.is_empty() || !core.contains(self.pose.apply(*corner));
            self.extremes = (corners.filter(is_outer).collect(), self.turn);
        }
        for corner in self.extremes.0.iter().map(|&corner| self.pose.apply(corner)) {
            if !area.contains(corner) {
                push(corner, area.clamp(corner) - corner);
            }
        }
    }

    pub fn to_placement(&self, problem: &Problem) -> Placement {
        if self.placement.locked {
            return self.placement;
        }
        let (rotation, mirror) = (self.angle(self.turn.clamp(self.leeway[0], self.leeway[1])), self.pose.mirror);
        let centre = Transform::turn(rotation, mirror).apply(problem.parts[self.placement.part].centre);
        let Vector { x, y } = self.pose.shift - centre.to_vector();
        Placement::new(self.placement.part, Pose { x, y, rotation: rotation.rem_euclid(360.0), mirror })
            .locked(self.placement.locked)
    }
}
