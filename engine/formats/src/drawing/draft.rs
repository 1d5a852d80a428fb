//! A part or a stock while its lines are being gathered.
//!
//! Unless the user gives a tolerance, a polygon strays from its curve by 1/2500 of the part, but by at most 0.25 mm,
//! and by less for thin parts. It is never finer than 1/25,000 of the part, so a part over 6.25 m long strays further.

use super::contour::{self, Contour};
use super::join::is_bridge;
use super::{Artwork, BoxIndex, LineRole, Path, Purpose, Setting};
use crate::curves::Side;
use crate::import::Item;
use crate::job::shape::{default_tolerance, pierced};
use marquetry_geometry::{Bounds, IndexedShape, Point, Segment, Shape};
use std::cell::OnceCell;
use std::sync::Arc;

pub(super) struct Draft<'a> {
    pub outline: &'a Contour,
    holes: Vec<&'a Contour>,
    /// How far its polygons may stray from its curves.
    pub tolerance: f64,
    /// The outline's polygon, then whatever else the part must cover.
    covers: Vec<Shape>,
    /// The polygons of the holes. One in which nothing may be nested is empty.
    openings: Vec<Shape>,
    opening_index: OnceCell<BoxIndex>,
    /// Whether the item's shape lags behind the covers and openings.
    is_stale: bool,
    material: OnceCell<Material>,
    pub item: Item,
    pub artwork: Artwork,
}

/// A draft's shape, to ask what lies on it.
pub(super) struct Material {
    shape: IndexedShape,
    edges: Vec<Segment>,
    index: BoxIndex,
}

/// The drafts of one group, to be found by place.
pub(super) struct Drafts<'a> {
    pub all: Vec<Draft<'a>>,
    index: BoxIndex,
}

impl<'a> Draft<'a> {
    pub fn new(outline: &'a Contour, holes: Vec<&'a Contour>, purpose: Purpose, setting: &Setting) -> Self {
        let size = outline.bounds.longer_side();
        let area = outline.area - holes.iter().map(|hole| hole.area).sum::<f64>();
        let perimeter: f64 = holes.iter().chain([&outline]).map(|contour| contour.region.perimeter()).sum();
        let usual = default_tolerance(size, setting.units).min(1.5e-3 * area / perimeter).max(4e-5 * size);
        let tolerance = setting.options.curve_tolerance.map_or(usual, |asked| asked.max(1e-7 * size));
        let [outer, inner] =
            if purpose == Purpose::Parts { [Side::Right, Side::Left] } else { [Side::Left, Side::Right] };
        let mut draft = Self {
            covers: vec![outline.polygon(tolerance, outer)],
            openings: holes.iter().map(|hole| hole.polygon(tolerance, inner)).collect(),
            outline,
            holes,
            tolerance,
            opening_index: OnceCell::new(),
            is_stale: true,
            material: OnceCell::new(),
            item: Item::default(),
            artwork: Artwork::default(),
        };
        draft.refresh();
        draft
    }

    /// Brings the item's shape up to date.
    pub fn refresh(&mut self) {
        if std::mem::take(&mut self.is_stale) {
            let body = if let [only] = &self.covers[..] { only.clone() } else { Shape::union_of(&self.covers) };
            let openings: Vec<Shape> = self.openings.iter().filter(|opening| !opening.is_empty()).cloned().collect();
            self.item.shape = pierced(body, &openings);
            self.material = OnceCell::new();
        }
    }

    pub fn is_one_piece(&self) -> bool {
        self.item.shape.pieces().len() == 1
    }

    /// Holes that part the outline into pieces are cut as drawn, but the pieces are nested as one.
    pub fn fill_dividing_holes(&mut self) {
        let mut pieces = self.item.shape.pieces();
        pieces.sort_by(|a, b| b.area().total_cmp(&a.area()));
        for piece in pieces.iter().skip(1) {
            self.fill_holes_along(piece);
        }
        self.refresh();
        if !self.is_one_piece() {
            self.openings.fill(Shape::default());
            self.is_stale = true;
            self.refresh();
        }
    }

    /// Keeps other parts out of the holes that the edge of `region` touches or lies in.
    pub fn fill_holes_along(&mut self, region: &Shape) {
        self.fill_holes(region, |hole, indexed| {
            hole.boundary_within(indexed, 1e-6 * region.bounds().longer_side()).is_some()
                || hole.contains(region.outline()[0])
        });
    }

    /// Keeps other parts out of the holes that `region` overlaps.
    pub fn fill_holes_under(&mut self, region: &Shape) {
        self.fill_holes(region, |hole, indexed| hole.within(indexed, 0.0).is_some());
    }

    fn fill_holes(&mut self, region: &Shape, is_hit: impl Fn(&IndexedShape, &IndexedShape) -> bool) {
        let index = self.opening_index.get_or_init(|| BoxIndex::new(self.holes.iter().map(|hole| hole.bounds)));
        let indexed = IndexedShape::new(region);
        for hole in index.meeting(region.bounds().grown(self.tolerance), usize::MAX) {
            if !self.openings[hole].is_empty() && is_hit(&IndexedShape::new(&self.openings[hole]), &indexed) {
                self.openings[hole] = Shape::default();
                self.is_stale = true;
            }
        }
    }

    /// Grows the shape over a closed line, so that no neighbour can lie under it.
    pub fn cover(&mut self, line: &Contour) {
        self.fill_holes_along(&line.region);
        if line.indexed().escape_from(self.outline.indexed()).is_some() {
            self.covers.push(line.polygon(self.tolerance, Side::Right));
            self.is_stale = true;
        }
    }

    /// Takes what a closed line holds from a stock, and keeps the largest piece of the rest.
    pub fn take_away(&mut self, line: &Contour) {
        let rest = self.covers[0].difference(&line.polygon(self.tolerance, Side::Right)).pieces();
        if let Some(largest) = rest.into_iter().max_by(|a, b| a.area().total_cmp(&b.area())) {
            self.covers[0] = largest;
            self.is_stale = true;
        }
    }

    pub fn material(&self) -> &Material {
        self.material.get_or_init(|| {
            let edges: Vec<Segment> = self.item.shape.edges().collect();
            let index = BoxIndex::new(edges.iter().map(|edge| edge.bounds()));
            Material { shape: IndexedShape::new(&self.item.shape), edges, index }
        })
    }

    pub fn into_item(mut self, setting: &Setting) -> Item {
        let with_role = |contour: &Contour, role: LineRole| -> Vec<Path> {
            let is_tab = |path: &Path| is_bridge(path) && path.role == LineRole::Guide;
            contour
                .paths
                .iter()
                .map(|path| Path { role: if is_tab(path) { path.role } else { role }, ..path.clone() })
                .collect()
        };
        self.artwork.outline = with_role(self.outline, LineRole::Outline);
        self.artwork.holes = self.holes.iter().map(|hole| with_role(hole, LineRole::Hole)).collect();
        self.artwork.holes.iter_mut().for_each(|hole| contour::reverse(hole));
        for path in self.artwork.contours().flatten().filter(|path| !is_bridge(path)).chain(&self.artwork.marks) {
            setting.styles.record(&path.pen, path.role.name());
        }
        Item { artwork: Some(Arc::new(self.artwork)), ..self.item }
    }
}

impl Material {
    pub fn is_near_edge(&self, point: Point, reach: f64) -> bool {
        self.index.near(point, reach).into_iter().any(|edge| self.edges[edge].nearest(point).distance(point) <= reach)
    }

    pub fn holds(&self, point: Point, reach: f64) -> bool {
        self.shape.contains(point) || self.is_near_edge(point, reach)
    }

    /// The stretches of a chain of points, each with whether it lies on the material or within `reach` of it.
    pub fn stretches<'a>(&'a self, points: &'a [Point], reach: f64) -> impl Iterator<Item = (Segment, bool)> + 'a {
        points.windows(2).flat_map(move |ends| {
            let line = Segment::new(ends[0], ends[1]);
            let near = self.index.meeting(line.bounds(), usize::MAX).into_iter();
            let crossings = near.filter_map(|edge| line.line_crossing(self.edges[edge]));
            let on_both =
                crossings.filter(|&(own, other)| own > 0.0 && own < 1.0 && (-1e-9..=1.0 + 1e-9).contains(&other));
            let mut stops: Vec<f64> = on_both.map(|(own, _)| own).chain([0.0, 1.0]).collect();
            stops.sort_by(f64::total_cmp);
            let stretch = |stop: &[f64]| {
                let stretch = Segment::new(line.at(stop[0]), line.at(stop[1]));
                (stretch, [0.5, 0.0, 1.0].iter().all(|&share| self.holds(stretch.at(share), reach)))
            };
            stops.windows(2).map(stretch).collect::<Vec<_>>()
        })
    }

    pub fn holds_all(&self, points: &[Point], reach: f64) -> bool {
        self.holds(points[0], reach) && self.stretches(points, reach).all(|(_, is_on)| is_on)
    }
}

impl<'a> Drafts<'a> {
    pub fn new(all: Vec<Draft<'a>>) -> Self {
        Self { index: BoxIndex::new(all.iter().map(|draft| draft.outline.bounds)), all }
    }

    /// Those whose outlines' bounds meet `window`, the smallest first.
    pub fn meeting(&self, window: Bounds) -> Vec<usize> {
        let mut found = self.index.meeting(window, 2000);
        found.sort_by(|&a, &b| self.all[a].outline.area.total_cmp(&self.all[b].outline.area).then(a.cmp(&b)));
        found
    }

    /// The innermost one whose outline is around a point.
    pub fn around(&self, point: Point, tolerance: f64) -> Option<usize> {
        let near = self.meeting(Bounds::around([point]).grown(tolerance));
        near.into_iter().find(|&draft| self.all[draft].outline.holds(point, tolerance))
    }
}
