//! Rules that tie a part to a grid or to other parts, and their exact check.

use crate::{Fault, Job, Layout, Measurer, Placement, Rules};
use marquetry_geometry::{Bounds, Point, Vector};
use std::collections::HashMap;

/// On `stock`, a point of `part` lands on a grid.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    pub part: usize,
    pub stock: usize,
    /// In the part's own coordinates.
    pub point: Point,
    /// The distance between grid points along each axis. Zero leaves that axis free.
    pub repeat: Vector,
    /// One point of the grid. It has no meaning for a grid of a set.
    pub origin: Point,
    /// The grids of one set may lie anywhere, as long as they all lie alike.
    pub set: Option<String>,
    /// How far the point may be off, along each axis.
    pub within: f64,
    /// Completes "part … is", as in "off the repeat".
    pub reason: String,
}

/// All copies of these parts lie on one sheet, which is cut once.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub parts: Vec<usize>,
    pub nearness: Nearness,
    /// Completes "part … is", as in "apart from its kit".
    pub reason: String,
}

/// How near to each other the parts of a group lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Nearness {
    Anywhere,
    /// From the left of the first to the right of the last is at most this far.
    Span(f64),
    /// The centres of their bounds are at most this far apart.
    Reach(f64),
}

impl Grid {
    /// From the nearest grid point to `point`, for a grid through `origin`.
    pub fn offset(&self, origin: Point, point: Point) -> Vector {
        let along = |distance: f64, repeat: f64| {
            if repeat > 0.0 { distance - (distance / repeat).round() * repeat } else { 0.0 }
        };
        Vector::new(along(point.x - origin.x, self.repeat.x), along(point.y - origin.y, self.repeat.y))
    }
}

impl Nearness {
    /// The shortest move of `own` that brings it near enough to `other`.
    pub fn way_to(self, own: Bounds, other: Bounds) -> Vector {
        match self {
            Self::Anywhere => Vector::default(),
            Self::Span(span) => {
                let too_far_left = (other.max.x - own.min.x - span).max(0.0);
                let too_far_right = (own.max.x - other.min.x - span).max(0.0);
                Vector::new(if too_far_left > too_far_right { too_far_left } else { -too_far_right }, 0.0)
            }
            Self::Reach(reach) => {
                let between = other.centre() - own.centre();
                let distance = between.length();
                if distance > reach { between * (1.0 - reach / distance) } else { Vector::default() }
            }
        }
    }
}

/// A placement, with where it stands in its layout.
#[derive(Clone, Copy)]
struct Listed<'a> {
    sheet: usize,
    index: usize,
    placement: &'a Placement,
}

impl Listed<'_> {
    fn fault(self, job: &Job, reason: &str, cause: impl std::fmt::Display) -> Fault {
        let id = &job.parts[self.placement.part].id;
        let message = format!("part \"{id}\" (placement {}) is {reason}: {cause}", self.index + 1);
        Fault { sheet: Some(self.sheet), message }
    }
}

fn listed(layout: &Layout) -> impl Iterator<Item = Listed<'_>> {
    layout.sheets.iter().enumerate().flat_map(|(sheet, holder)| {
        holder.placements.iter().enumerate().map(move |(index, placement)| Listed { sheet, index, placement })
    })
}

impl Rules {
    /// What the grids and groups find wrong with a well-formed layout.
    pub(crate) fn tie_faults(&self, job: &Job, measurer: &Measurer, layout: &Layout) -> Vec<Fault> {
        let mut faults = Vec::new();
        if !self.grids.is_empty() {
            faults.extend(self.grid_faults(job, layout));
        }
        if !self.groups.is_empty() {
            let mut by_part = vec![Vec::new(); job.parts.len()];
            listed(layout).for_each(|copy| by_part[copy.placement.part].push(copy));
            for group in &self.groups {
                let members: Vec<Listed> = group.parts.iter().flat_map(|&part| &by_part[part]).copied().collect();
                faults.extend(group.faults(job, measurer, layout, &members));
            }
        }
        faults
    }

    fn grid_faults(&self, job: &Job, layout: &Layout) -> Vec<Fault> {
        let grids: HashMap<_, _> = self.grids.iter().map(|grid| ((grid.part, grid.stock), grid)).collect();
        let mut set_origins = HashMap::new();
        let mut faults = Vec::new();
        for copy in listed(layout) {
            let stock = layout.sheets[copy.sheet].stock;
            let Some(grid) = grids.get(&(copy.placement.part, stock)) else { continue };
            let point = copy.placement.pose.transform().apply(grid.point);
            let origin = grid.set.as_ref().map_or(grid.origin, |set| *set_origins.entry(set).or_insert(point));
            let offset = grid.offset(origin, point);
            if offset.x.abs().max(offset.y.abs()) > grid.within + job.stock[stock].tolerance() {
                let cause = format!("its point at {point} is off by {}", offset.to_point());
                faults.push(copy.fault(job, &grid.reason, cause));
            }
        }
        faults
    }
}

impl Group {
    /// A fault for each member that is not with all of those before it.
    fn faults(&self, job: &Job, measurer: &Measurer, layout: &Layout, members: &[Listed]) -> Vec<Fault> {
        let bounds: Vec<Bounds> = members.iter().map(|member| measurer.bounds(member.placement)).collect();
        let name = |member: Listed| &job.parts[member.placement.part].id;
        let cause = |rank: usize| {
            let sheet = &layout.sheets[members[rank].sheet];
            if sheet.copies > 1 {
                return Some(format!("the sheet is cut {} times", sheet.copies));
            }
            if members[rank].sheet != members[0].sheet {
                return Some(format!("\"{}\" lies on sheet {}", name(members[0]), members[0].sheet + 1));
            }
            let tolerance = job.stock[sheet.stock].tolerance();
            // A part is compared with itself too, since it may be longer than the span.
            let mut earlier = (0..=rank).filter(|_| self.nearness != Nearness::Anywhere);
            let far = earlier.find(|&other| self.nearness.way_to(bounds[rank], bounds[other]).length() > tolerance)?;
            Some(format!("it is too far from \"{}\" (placement {})", name(members[far]), members[far].index + 1))
        };
        (0..members.len()).filter_map(|rank| Some(members[rank].fault(job, &self.reason, cause(rank)?))).collect()
    }
}
