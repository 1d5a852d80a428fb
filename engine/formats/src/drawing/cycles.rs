//! The closed runs among lines whose ends are joined. Where lines branch, the outermost run closes first, so that a
//! bend line across a part does not split it.
//!
//! Edge `n` has the ends `2n` and `2n + 1`. A run lists the ends at which it enters its edges.

use marquetry_geometry::{Point, Vector};
use std::f64::consts::TAU;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    /// The angle at which it leaves each end.
    headings: [f64; 2],
    left: f64,
    leftmost: Leftmost,
    /// What it adds to twice the area of a run that enters it at its first end.
    sweep: f64,
    /// How often it was drawn.
    pub copies: u32,
}

#[derive(Clone, Copy)]
enum Leftmost {
    AtEnd(usize),
    /// Between the ends. Entered at this one, the edge has the outside on its right.
    Within(usize),
}

pub(super) struct Graph {
    edges: Vec<Edge>,
    /// The node of each end. Nodes are numbered like ends.
    nodes: Vec<usize>,
    /// The ends, sorted by node, and where each node's begin.
    ends: Vec<usize>,
    firsts: Vec<usize>,
    states: Vec<State>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Undecided,
    Open,
    Taken,
}

impl Edge {
    /// From at least two points.
    pub fn new(points: &[Point]) -> Self {
        let last = points.len() - 1;
        let angle = |run: Vector| run.y.atan2(run.x);
        let index = (0..=last).min_by(|&a, &b| points[a].x.total_cmp(&points[b].x)).unwrap_or(0);
        let leftmost = if index == 0 || index == last {
            Leftmost::AtEnd(usize::from(index == last))
        } else {
            let turn = (points[index] - points[index - 1]).cross(points[index + 1] - points[index]);
            Leftmost::Within(usize::from(turn < 0.0))
        };
        let headings = [angle(points[1] - points[0]), angle(points[last - 1] - points[last])];
        let sweep = points.windows(2).map(|pair| pair[0].to_vector().cross(pair[1] - pair[0])).sum();
        Self { headings, left: points[index].x, leftmost, sweep, copies: 1 }
    }
}

impl Graph {
    pub fn new(edges: Vec<Edge>, nodes: Vec<usize>) -> Self {
        let mut ends: Vec<usize> = (0..nodes.len()).collect();
        ends.sort_by_key(|&end| nodes[end]);
        let mut firsts = vec![0; nodes.len() + 1];
        nodes.iter().for_each(|&node| firsts[node + 1] += 1);
        (0..nodes.len()).for_each(|node| firsts[node + 1] += firsts[node]);
        Self { states: vec![State::Undecided; edges.len()], edges, nodes, ends, firsts }
    }

    fn ends_at(&self, node: usize, state: State) -> impl Iterator<Item = usize> + '_ {
        let ends = self.ends[self.firsts[node]..self.firsts[node + 1]].iter().copied();
        ends.filter(move |end| self.states[end / 2] == state)
    }

    /// Marks as open every edge that dangles from `node`, and those that then dangle in turn.
    fn prune(&mut self, mut node: usize) {
        loop {
            let mut ends = self.ends_at(node, State::Undecided);
            let (Some(end), None) = (ends.next(), ends.next()) else { return };
            drop(ends);
            self.states[end / 2] = State::Open;
            node = self.nodes[end ^ 1];
        }
    }

    /// The sharpest turn to the right at a node that was reached from the direction `behind`.
    fn rightmost(&self, node: usize, behind: f64, arrival: Option<usize>) -> Option<usize> {
        // Going straight back along a twin comes last.
        let turn = |end: usize| (self.edges[end / 2].headings[end % 2] - behind - 1e-6).rem_euclid(TAU);
        let onward = self.ends_at(node, State::Undecided).filter(|&end| Some(end) != arrival);
        onward.min_by(|&a, &b| turn(a).total_cmp(&turn(b)))
    }

    /// The runs around the areas between the edges, each with its area on the right, and the run of each end.
    fn faces(&self) -> (Vec<Vec<usize>>, Vec<Option<usize>>) {
        let mut faces = Vec::new();
        let mut face_of = vec![None; self.nodes.len()];
        let mut is_seen = vec![false; self.nodes.len()];
        for first in (0..self.nodes.len()).filter(|end| self.states[end / 2] == State::Undecided) {
            let mut run = Vec::new();
            let mut next = Some(first);
            while let Some(end) = next.filter(|&end| !is_seen[end]) {
                is_seen[end] = true;
                run.push(end);
                next = self.rightmost(self.nodes[end ^ 1], self.edges[end / 2].headings[(end ^ 1) % 2], Some(end ^ 1));
            }
            let area: f64 =
                run.iter().map(|end| self.edges[end / 2].sweep * if end % 2 == 0 { 1.0 } else { -1.0 }).sum();
            if next == Some(first) && area < 0.0 {
                run.iter().for_each(|&end| face_of[end] = Some(faces.len()));
                faces.push(run);
            }
        }
        (faces, face_of)
    }

    /// Takes out parts that lie side by side. Each has drawn the edge that they share, so it is there more often than
    /// the edges around them, which a bend line is not. With `splits`, every line between two areas divides them.
    pub fn take_abutting(&mut self, splits: bool) -> Vec<Vec<usize>> {
        if !splits && self.edges.iter().all(|edge| edge.copies == 1) {
            return Vec::new();
        }
        (0..self.nodes.len()).for_each(|node| self.prune(node));
        let (faces, face_of) = self.faces();
        let mut is_seen = vec![false; faces.len()];
        let mut cycles = Vec::new();
        for first in 0..faces.len() {
            if std::mem::replace(&mut is_seen[first], true) {
                continue;
            }
            let mut cluster = vec![first];
            let mut fewest_shared = u32::MAX;
            let mut fewest_outer = u32::MAX;
            let mut done = 0;
            while let Some(&face) = cluster.get(done) {
                done += 1;
                for &end in &faces[face] {
                    let fewest = if face_of[end ^ 1].is_some() { &mut fewest_shared } else { &mut fewest_outer };
                    *fewest = self.edges[end / 2].copies.min(*fewest);
                    cluster.extend(face_of[end ^ 1].filter(|&other| !std::mem::replace(&mut is_seen[other], true)));
                }
            }
            if cluster.len() > 1 && (splits || fewest_shared > fewest_outer) {
                cycles.extend(cluster.into_iter().map(|face| faces[face].clone()));
            }
        }
        cycles.iter().flatten().for_each(|end| self.states[end / 2] = State::Taken);
        cycles
    }

    pub fn take_cycles(&mut self) -> Vec<Vec<usize>> {
        (0..self.nodes.len()).for_each(|node| self.prune(node));
        let mut order: Vec<usize> = (0..self.edges.len()).collect();
        order.sort_by(|&a, &b| self.edges[a].left.total_cmp(&self.edges[b].left));
        let (mut cycles, mut positions) = (Vec::new(), vec![usize::MAX; self.nodes.len()]);
        for edge in order {
            while self.states[edge] == State::Undecided {
                let first = match self.edges[edge].leftmost {
                    Leftmost::AtEnd(side) => self.rightmost(self.nodes[2 * edge + side], TAU / 2.0, None),
                    Leftmost::Within(side) => Some(2 * edge + side),
                };
                self.walk(first.unwrap_or(2 * edge), &mut positions, &mut cycles);
            }
        }

        cycles
    }

    /// Walks with the outside on the right, and takes out a cycle each time that it meets its own track.
    fn walk(&mut self, first: usize, positions: &mut [usize], cycles: &mut Vec<Vec<usize>>) {
        let mut track = vec![first];
        positions[self.nodes[first]] = 0;
        while let Some(&last) = track.last() {
            let (arrival, node) = (last ^ 1, self.nodes[last ^ 1]);
            if self.states[last / 2] != State::Undecided {
                track.pop();
            } else if track.get(positions[node]).is_some_and(|&end| self.nodes[end] == node) {
                let cycle = track.split_off(positions[node]);
                cycle.iter().for_each(|end| self.states[end / 2] = State::Taken);
                cycle.iter().for_each(|&end| self.prune(self.nodes[end]));
                cycles.push(cycle);
            } else if let Some(next) = self.rightmost(node, self.edges[last / 2].headings[arrival % 2], Some(arrival)) {
                positions[node] = track.len();
                track.push(next);
            } else {
                self.states[last / 2] = State::Open;
            }
        }
    }

    /// What the cycles have left, in runs from one free end or branch to the next.
    pub fn chains(&mut self) -> Vec<Vec<usize>> {
        let degrees: Vec<usize> = (0..self.nodes.len()).map(|node| self.ends_at(node, State::Open).count()).collect();
        let mut chains = Vec::new();
        for start in 0..self.nodes.len() {
            let is_first = degrees[self.nodes[start]] != 2 && self.states[start / 2] == State::Open;
            let (mut chain, mut next) = (Vec::new(), is_first.then_some(start));
            while let Some(end) = next {
                self.states[end / 2] = State::Taken;
                chain.push(end);
                let node = self.nodes[end ^ 1];
                next = self.ends_at(node, State::Open).next().filter(|_| degrees[node] == 2);
            }
            chains.extend((!chain.is_empty()).then_some(chain));
        }
        chains
    }
}
