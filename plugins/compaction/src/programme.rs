//! The linear programme: the shortest length that the items reach by one short, straight move each.

use crate::outline::Wall;
use crate::{Board, Item};
use marquetry_sdk::{Point, Result};
use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions, Variable};
use std::time::Duration;

/// The most items in one programme. Its time grows with about the cube of this.
const WINDOW: usize = 120;
/// Without some pull, the windows before the last would make no room for it.
const LEAST_WINDOW_GRAVITY: f64 = 0.01;
/// The solver cannot be interrupted, so this is how late a run can end.
const TIME_LIMIT: Duration = Duration::from_millis(500);
/// The solver fails on rows whose coefficients span too many orders of magnitude.
const NEGLIGIBLE: f64 = 1e-7;

#[derive(Clone, Copy, Debug)]
pub struct Programme {
    /// The farthest that an item moves along each axis in one hop.
    pub bound: f64,
    /// How much the items' mean x counts beside the length.
    pub gravity: f64,
}

/// An item, the item that it is measured from unless that stands still, and a wall between them.
type Row = (usize, Option<usize>, Wall);

impl Programme {
    /// What a hop minimises.
    pub fn measure(&self, board: &Board, items: &[Item]) -> f64 {
        board.end(items) + self.pull(items) * items.iter().map(|item| item.at.x).sum::<f64>() / items.len() as f64
    }

    fn pull(&self, items: &[Item]) -> f64 {
        if items.len() > WINDOW { self.gravity.max(LEAST_WINDOW_GRAVITY) } else { self.gravity }
    }

    /// Moves the items once, so that every overlap shrinks by `separation`, from 0 to 1, and none arises. With no
    /// separation the length never grows. `round` varies how corners are rounded, and where a long sheet is divided.
    ///
    /// False if that cannot be done, or the budget has ended. The items may have moved even so, but never into each other.
    pub fn hop(&self, board: &mut Board, items: &mut [Item], separation: f64, round: usize) -> Result<bool> {
        let mut free: Vec<usize> = (0..items.len()).filter(|&index| !items[index].locked).collect();
        free.sort_by(|&a, &b| board.bounds(&items[a]).right.total_cmp(&board.bounds(&items[b]).right));
        let (head, tail) = free.split_at(if free.len() > WINDOW { round % 2 * WINDOW / 2 } else { 0 });
        let mut solved = true;
        for window in [head].into_iter().chain(tail.chunks(WINDOW)).filter(|window| !window.is_empty()) {
            let Some(rows) = self.rows(board, items, window, round)? else { return Ok(false) };
            solved &= self.solve(board, items, window, &rows, separation).is_some();
        }
        Ok(solved)
    }

    /// The walls around the items of the window, which go by their place in it. `None` if the budget ends.
    fn rows(&self, board: &mut Board, items: &[Item], window: &[usize], round: usize) -> Result<Option<Vec<Row>>> {
        let mut places = vec![None; items.len()];
        window.iter().enumerate().for_each(|(place, &index)| places[index] = Some(place));
        let leaning = [(0.0, 1.0), (0.0, -1.0), (1.0, 0.0), (-1.0, 0.0)].map(|(x, y)| Point { x, y })[round % 4];
        let (slack, mut rows) = (board.slack(), Vec::new());
        for (place, item) in window.iter().map(|&index| &items[index]).enumerate() {
            let walls = board.figures[item.figure].room.walls(item.at, self.bound, leaning, slack);
            if walls.is_empty() && board.figures[item.figure].room.forbids(item.at) {
                // It is legal only by the check's tolerance, so it must stay.
                let pins = [(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)];
                rows.extend(pins.map(|(x, y)| (place, None, Wall { normal: Point { x, y }, clearance: 0.0 })));
            }
            rows.extend(walls.into_iter().map(|wall| (place, None, wall)));
            let own = board.bounds(item);
            for (other, &other_place) in
                items.iter().zip(&places).filter(|(_, other)| other.is_none_or(|other| other < place))
            {
                let reach = if other_place.is_some() { 2.0 * self.bound } else { self.bound };
                let theirs = board.bounds(other);
                let apart = (own.left - theirs.right)
                    .max(theirs.left - own.right)
                    .max(own.bottom - theirs.top)
                    .max(theirs.bottom - own.top);
                if apart >= reach + board.gap {
                    continue;
                }
                if !board.engine.spend(0)? {
                    return Ok(None);
                }
                let walls = board.no_fit(other.figure, item.figure)?.walls(item.at - other.at, reach, leaning, slack);
                rows.extend(walls.into_iter().map(|wall| (place, other_place, wall)));
            }
        }
        Ok(Some(rows))
    }

    /// The variables are moves, in units of the bound.
    fn solve(&self, board: &Board, items: &mut [Item], window: &[usize], rows: &[Row], separation: f64) -> Option<()> {
        let least = |wall: &Wall| {
            let required = if wall.clearance < -board.slack() { separation } else { 0.0 };
            -wall.clearance * if wall.clearance < 0.0 { required } else { 1.0 } / self.bound
        };
        // A wall that stands still and square to an axis is only a limit on one variable.
        let mut limits = vec![[(-1.0_f64, 1.0_f64); 2]; window.len()];
        let mut oblique = Vec::new();
        for row @ (place, other, wall) in rows {
            let normal = [wall.normal.x, wall.normal.y];
            match (0..2).find(|axis| other.is_none() && normal[1 - axis].abs() < NEGLIGIBLE) {
                Some(axis) if normal[axis] > 0.0 => limits[*place][axis].0 = limits[*place][axis].0.max(least(wall)),
                Some(axis) => limits[*place][axis].1 = limits[*place][axis].1.min(-least(wall)),
                None => oblique.push(row),
            }
        }
        if limits.iter().flatten().any(|(low, high)| low > high) {
            return None;
        }

        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let pull = self.pull(items) / window.len() as f64;
        let moves: Vec<[Variable; 2]> =
            limits.iter().map(|&[x, y]| [problem.add_var(pull, x), problem.add_var(0.0, y)]).collect();
        let end = board.end(window.iter().map(|&index| &items[index]));
        let growth = problem.add_var(1.0, (-1.0, if separation > 0.0 { 1.0 } else { 0.0 }));
        for (&index, [x, _]) in window.iter().zip(&moves) {
            let short_of_end = (end - board.bounds(&items[index]).right) / self.bound;
            if short_of_end < 2.0 {
                problem.add_constraint([(*x, 1.0), (growth, -1.0)], ComparisonOp::Le, short_of_end);
            }
        }
        for (place, other, wall) in oblique {
            let terms =
                |place: usize, sign: f64| moves[place].into_iter().zip([sign * wall.normal.x, sign * wall.normal.y]);
            let all = terms(*place, 1.0).chain(other.iter().flat_map(|&other| terms(other, -1.0)));
            problem.add_constraint(all.filter(|term| term.1.abs() >= NEGLIGIBLE), ComparisonOp::Ge, least(wall));
        }

        let mut options = SolveOptions::default();
        options.time_limit = Some(TIME_LIMIT);
        options.presolve = false;
        options.tolerances.feasibility = 1e-9;
        let solution = problem.solve_with(options).ok()?.into_solution().ok()?;
        for (&index, &[x, y]) in window.iter().zip(&moves) {
            items[index].at.x += self.bound * solution.var_value(x);
            items[index].at.y += self.bound * solution.var_value(y);
        }
        Some(())
    }
}
