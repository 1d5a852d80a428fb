//! The densest lattice of one cell whose rows run in a given direction.
//!
//! Copies of a cell overlap when the shift between them is inside its no-fit region. So a lattice is legal if none of
//! its points but the origin is inside. The region is symmetric about the origin, so half of them need testing.

use crate::edges::Edge;
use marquetry_sdk::Point;

/// A share of the region's size: a point that is no deeper inside only touches.
const TOUCHING: f64 = 1e-11;
/// The work grows with the square of how many cells of a row one cell reaches past, as a slanted sliver does thousands.
const MOST_PERIODS: f64 = 64.0;

/// One no-fit polygon.
struct Piece {
    edges: Vec<Edge>,
    least: Point,
    most: Point,
}

impl Piece {
    fn new(edges: Vec<Edge>) -> Self {
        let extreme = |pick: fn(f64, f64) -> f64| {
            let corners = edges.iter().map(|edge| edge[0]);
            corners.reduce(|a, b| Point { x: pick(a.x, b.x), y: pick(a.y, b.y) }).unwrap_or_default()
        };
        Self { least: extreme(f64::min), most: extreme(f64::max), edges }
    }

    fn holds(&self, point: Point, depth: f64) -> bool {
        let crosses = |&&[from, to]: &&Edge| {
            (from.y > point.y) != (to.y > point.y) && ((to - from).cross(point - from) > 0.0) == (to.y > from.y)
        };
        let touches = |&[from, to]: &Edge| {
            let (run, reach) = (to - from, point - from);
            let gap = reach - run * (run.dot(reach) / run.dot(run)).clamp(0.0, 1.0);
            gap.dot(gap) <= depth * depth
        };
        (self.least.x..self.most.x).contains(&point.x)
            && (self.least.y..self.most.y).contains(&point.y)
            && self.edges.iter().filter(crosses).count() % 2 == 1
            && !self.edges.iter().any(touches)
    }
}

/// A cell's no-fit region, turned so that rows run along x.
struct Region {
    pieces: Vec<Piece>,
    /// Half its width and height.
    reach: Point,
}

impl Region {
    fn edges(&self) -> impl Iterator<Item = Edge> {
        self.pieces.iter().flat_map(|piece| piece.edges.iter().copied())
    }

    fn holds(&self, point: Point) -> bool {
        let depth = TOUCHING * (self.reach.x + self.reach.y);
        self.pieces.iter().any(|piece| piece.holds(point, depth))
    }

    /// The shortest step at which a row is legal.
    fn pitch(&self, area: f64) -> f64 {
        let meeting = self.edges().filter(|[from, to]| from.y * to.y <= 0.0 && from.y != to.y);
        let mut steps: Vec<f64> =
            meeting.map(|[from, to]| from.x + (to.x - from.x) * from.y / (from.y - to.y)).collect();
        steps.retain(|&step| step * self.reach.y >= area * 0.999);
        steps.sort_by(f64::total_cmp);
        let is_legal = |step: &f64| {
            let mut row = (1..).map(|count| f64::from(count) * step).take_while(|&x| x < self.reach.x);
            !row.any(|x| self.holds(Point { x, y: 0.0 }))
        };
        steps.into_iter().find(is_legal).unwrap_or(self.reach.x)
    }

    fn stacks(&self, pitch: f64, rise: Point) -> bool {
        let mut rows = (1..).map(|count| rise * f64::from(count)).take_while(|start| start.y < self.reach.y);
        !rows.any(|start| {
            let first = (start.x + self.reach.x).rem_euclid(pitch) - self.reach.x;
            let mut row = (0..).map(|count| first + f64::from(count) * pitch).take_while(|&x| x < self.reach.x);
            row.any(|x| self.holds(Point { x, y: start.y }))
        })
    }

    /// The lowest step from row to row between two heights. It is at a corner of the union of one row's regions.
    fn rise(&self, pitch: f64, lowest: f64, highest: f64) -> Option<Point> {
        let mut walls: Vec<Edge> = Vec::new();
        let mut corners = vec![Point { x: 0.0, y: self.reach.y }];
        for [from, to] in self.edges().filter(|[from, to]| from.y.max(to.y) >= lowest && from.y.min(to.y) <= highest) {
            corners.push(Point { x: from.x.rem_euclid(pitch), y: from.y });
            let periods = (from.x.min(to.x) / pitch).floor() as i64..=(from.x.max(to.x) / pitch).floor() as i64;
            let shifts = periods.map(|period| Point { x: period as f64 * pitch, y: 0.0 });
            walls.extend(shifts.map(|shift| [from - shift, to - shift]));
        }
        let left = |wall: &Edge| wall[0].x.min(wall[1].x);
        walls.sort_by(|a, b| left(a).total_cmp(&left(b)));
        for (index, &wall) in walls.iter().enumerate() {
            let later = walls[index + 1..].iter().take_while(|other| left(other) <= wall[0].x.max(wall[1].x));
            corners.extend(later.filter_map(|&other| crossing(wall, other)));
        }
        corners.retain(|corner| (lowest..=highest).contains(&corner.y));
        corners.sort_by(|a, b| a.y.total_cmp(&b.y));
        corners.into_iter().find(|&corner| self.stacks(pitch, corner))
    }
}

fn crossing([from, to]: Edge, [start, end]: Edge) -> Option<Point> {
    let (run, other, gap) = (to - from, end - start, start - from);
    let shares = [gap.cross(other), gap.cross(run)].map(|part| part / run.cross(other));
    shares.iter().all(|share| (0.0..=1.0).contains(share)).then(|| from + run * shares[0])
}

/// The step along a row and the step to the next row, if they give at least `density`.
///
/// The no-fit region is the union of `pieces`, each shifted. `along` is a unit vector, and `area` is the cell's.
pub fn densest(pieces: &[(&[Edge], Point)], along: Point, area: f64, density: f64) -> Option<[Point; 2]> {
    let back = Point { x: along.x, y: -along.y };
    let turned = |&(edges, shift): &(&[Edge], Point)| {
        Piece::new(edges.iter().map(|edge| edge.map(|corner| (corner + shift).turned(back))).collect())
    };
    let pieces: Vec<Piece> = pieces.iter().map(turned).collect();
    let reach = pieces.iter().map(|piece| piece.most).reduce(|a, b| Point { x: a.x.max(b.x), y: a.y.max(b.y) })?;
    let region = Region { pieces, reach };
    let pitch = Some(region.pitch(area)).filter(|pitch| reach.x <= MOST_PERIODS * pitch)?;
    let rise = region.rise(pitch, 0.999 * area / pitch, area / pitch / density)?;
    Some([along * pitch, rise.turned(along)])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn density(no_fit: &[[f64; 2]], area: f64, along: Point) -> f64 {
        let corner = |index: usize| Point { x: no_fit[index % no_fit.len()][0], y: no_fit[index % no_fit.len()][1] };
        let edges: Vec<Edge> = (0..no_fit.len()).map(|index| [corner(index), corner(index + 1)]).collect();
        let [step, rise] = densest(&[(&edges, Point::default())], along, area, 0.1).unwrap();
        area / step.cross(rise).abs()
    }

    #[test]
    fn rectangles_tile_the_plane_in_rows_and_in_columns() {
        let no_fit = [[-5.0, -2.0], [5.0, -2.0], [5.0, 2.0], [-5.0, 2.0]];
        assert_eq!(density(&no_fit, 10.0, Point { x: 1.0, y: 0.0 }), 1.0);
        assert_eq!(density(&no_fit, 10.0, Point { x: 0.0, y: 1.0 }), 1.0);
    }

    #[test]
    fn circles_reach_the_hexagonal_density() {
        let no_fit: Vec<[f64; 2]> = (0..360)
            .map(|degrees| f64::from(degrees).to_radians().sin_cos())
            .map(|(y, x)| [2.0 * x, 2.0 * y])
            .collect();
        let found = density(&no_fit, std::f64::consts::PI, Point { x: 0.6, y: 0.8 });
        assert!((found - std::f64::consts::PI / 12f64.sqrt()).abs() < 1e-3, "{found}");
    }
}
