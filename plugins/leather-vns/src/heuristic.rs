//! The constructive heuristic, on one hide (section 4 of the paper).

use crate::contact::Fitness;
use crate::rooms::{Room, rooms};
use marquetry_sdk::{Engine, Nest, Objective, Part, Placement, Point, Result, Shape, Turn};

/// The parts, sorted into groups.
pub struct Order {
    pub parts: Vec<Part>,
    /// What a copy adds to a layout: its value under `max-value`, else its area.
    pub worth: Vec<f64>,
    centroids: Vec<Point>,
    /// By part; the groups of greater worth have the higher numbers.
    group_of: Vec<usize>,
    group_count: usize,
}

impl Order {
    pub fn new(engine: &Engine, group_count: usize) -> Result<Self> {
        let (parts, by_value) = (engine.parts()?, engine.objective()? == Objective::MaxValue);
        let worth: Vec<f64> = parts.iter().map(|part| if by_value { part.value } else { part.area }).collect();
        let least = worth.iter().copied().fold(f64::INFINITY, f64::min);
        let span = worth.iter().map(|worth| worth - least).fold(0.0, f64::max);
        let group = |worth: &f64| {
            let share = if span > 0.0 { (worth - least) / span } else { 1.0 };
            ((share * group_count as f64) as usize).min(group_count - 1)
        };
        let centroids = parts.iter().map(|part| engine.part_shape(part.index)?.centroid()).collect::<Result<_>>()?;
        Ok(Self { group_of: worth.iter().map(group).collect(), parts, worth, centroids, group_count })
    }

    /// Small parts go into the tightest room, large ones into the widest.
    fn seeks_tight_room(&self, part: usize) -> bool {
        2 * (self.group_of[part] + 1) < self.group_count
    }
}

/// A hide in the course of being filled.
pub struct Filling {
    pub nest: Nest,
    /// In the order they were made; those that were on the hide before are left out.
    pub sequence: Vec<Placement>,
    /// By part and turn, the area of the widest room when last seen, or `None` once there is no room.
    /// Rooms only shrink, so most of them need not be looked at again.
    widest: Vec<Vec<Option<f64>>>,
}

impl Filling {
    pub fn copy(&self) -> Result<Self> {
        Ok(Self { nest: self.nest.copy()?, sequence: self.sequence.clone(), widest: self.widest.clone() })
    }

    pub fn place(&mut self, placement: Placement) -> Result<()> {
        self.sequence.push(placement);
        self.nest.place(placement)
    }
}

/// One sheet of a nest, and the means to fill it. Its methods give up early when the budget is spent.
pub struct Hide<'a> {
    pub engine: &'a Engine,
    pub order: &'a Order,
    pub sheet: usize,
    pub stock: usize,
    pub area: f64,
    /// The outline, without holes.
    border: Shape,
    turns: Vec<Vec<Turn>>,
}

impl<'a> Hide<'a> {
    pub fn new(engine: &'a Engine, order: &'a Order, nest: &Nest, sheet: usize, detail: f64) -> Result<Self> {
        let stock = nest.sheets()?[sheet].stock;
        let shape = engine.stock_shape(stock)?;
        let border = engine.enclosed(&shape.ring(0)?)?.simplified_inward(detail)?;
        let turns = (0..order.parts.len()).map(|part| engine.turns(part, stock)).collect::<Result<_>>()?;
        Ok(Self { engine, order, sheet, stock, area: shape.area()?, border, turns })
    }

    pub fn start(&self, nest: &Nest) -> Result<Filling> {
        let widest = self.turns.iter().map(|turns| vec![Some(f64::INFINITY); turns.len()]).collect();
        Ok(Filling { nest: nest.copy()?, sequence: Vec::new(), widest })
    }

    /// Steps (b) to (d), until nothing more fits.
    pub fn fill(&self, filling: &mut Filling) -> Result<()> {
        for group in (0..self.order.group_count).rev() {
            let members: Vec<usize> =
                (0..self.turns.len()).filter(|&part| self.order.group_of[part] == group).collect();
            while let Some(placement) = self.find_place(filling, &members)? {
                filling.place(placement)?;
            }
        }
        Ok(())
    }

    /// Chooses among parts of one group by their rooms, and a position in the room that decided it.
    pub fn find_place(&self, filling: &mut Filling, parts: &[usize]) -> Result<Option<Placement>> {
        let mut open = Vec::new();
        for &part in parts {
            if filling.nest.remaining(part)? > 0 {
                open.extend(
                    filling.widest[part].iter().enumerate().filter_map(|(turn, &area)| Some((area?, part, turn))),
                );
            }
        }
        let tight = parts.first().is_some_and(|&part| self.order.seeks_tight_room(part));
        let rank = |area: f64| if tight { area } else { -area };
        open.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut unseen = open.into_iter().peekable();
        // The best is last.
        let mut seen: Vec<Room> = Vec::new();
        loop {
            while let Some((_, part, turn)) =
                unseen.next_if(|&(widest, ..)| tight || seen.last().is_none_or(|best| widest > best.area))
            {
                if !self.engine.spend(0)? {
                    return Ok(None);
                }
                let found = rooms(&filling.nest, part, self.sheet, self.turns[part][turn])?;
                filling.widest[part][turn] = found.iter().map(|room| room.area).reduce(f64::max);
                for room in found {
                    seen.insert(seen.partition_point(|other| rank(other.area) > rank(room.area)), room);
                }
            }
            let Some(room) = seen.pop() else { return Ok(None) };
            // A constraint may veto every corner of a room.
            if let Some(placement) = self.nearest_to_border(&filling.nest, room)? {
                return Ok(Some(placement));
            }
        }
    }

    /// Step (d): the legal corner of the room that brings the part's centroid nearest to the hide's border.
    fn nearest_to_border(&self, nest: &Nest, mut room: Room) -> Result<Option<Placement>> {
        let centroid = room.turn.at(0.0, 0.0).apply(self.order.centroids[room.part]);
        while !room.corners.is_empty() {
            let (mut best, mut least) = (0, f64::INFINITY);
            let (mut measured, mut distance) = (room.corners[0], 0.0);
            for (index, &corner) in room.corners.iter().enumerate() {
                // The distance changes no faster than the position does.
                if distance - (corner.x - measured.x).hypot(corner.y - measured.y) < least {
                    let centre = Point { x: corner.x + centroid.x, y: corner.y + centroid.y };
                    (measured, distance) = (corner, self.border.distance_to_boundary(centre)?);
                    if distance < least {
                        (best, least) = (index, distance);
                    }
                }
            }
            let corner = room.corners.remove(best);
            if let Some(placement) = nest.candidate_at(room.part, self.sheet, room.turn.at(corner.x, corner.y))? {
                return Ok(Some(placement));
            }
        }
        Ok(None)
    }

    pub fn worth(&self, filling: &Filling) -> f64 {
        filling.sequence.iter().map(|placement| self.order.worth[placement.part]).sum()
    }

    /// The fitness of each placement of the sequence at the time it was made.
    pub fn fitness_in_turn(&self, fitness: &mut Fitness, filling: &Filling) -> Result<Vec<f64>> {
        let all = filling.nest.placements(self.sheet)?;
        fitness.prepare(self.stock, &all)?;
        let own = all.len() - filling.sequence.len()..all.len();
        Ok(own.map(|index| fitness.measure(self.stock, &all[..index], &all[index])).collect())
    }
}
