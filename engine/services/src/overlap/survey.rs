//! Looking for room: the other items' weighted depth maps are summed into one coarse field over a window of the sheet.

use super::weights::Weights;
use super::{Overlap, drop_items};
use crate::lookup::{ByStock, Lookup, PairTable};
use crate::variant::angle_steps;
use crate::{Item, Problem, Random, VariantId};
use marquetry_geometry::{Bounds, DepthMap, Field, Low, Point, Rotation, Terms, Vector};
use rand::RngExt;
use std::rc::Rc;

/// Larger maps, of a tiny part on a large one or a long roll, are left out; refinement still sees their polygons.
const MOST_MAP_CELLS: f64 = 4e6;
/// With more variants than this, the maps outgrow the processor's caches.
const MOST_CACHED_VARIANTS: usize = 64;

pub(super) struct Surveyor {
    lookup: Rc<Lookup>,
    cells: f64,
    maps: PairTable<Option<DepthMap>>,
    stock_maps: ByStock<DepthMap>,
    generation: u64,
    field: Field,
    /// Per item: the lowest cost that its surveys have lately found. The field's 255 steps are spread to suit.
    usual_costs: Vec<f64>,
}

impl Surveyor {
    pub fn new(lookup: Rc<Lookup>, cells: f64) -> Self {
        let (maps, field) = (PairTable::new(&lookup.problem), Field::new(lookup.problem.kernel));
        Self { lookup, cells, maps, stock_maps: ByStock::default(), generation: 0, field, usual_costs: Vec::new() }
    }

    pub fn reset(&mut self, lookup: Rc<Lookup>, cells: f64) {
        if !Rc::ptr_eq(&lookup, &self.lookup) || cells != self.cells {
            (self.lookup, self.cells) = (lookup, cells);
            self.maps.clear();
            self.stock_maps.clear();
        }
    }

    /// Lets go of maps that the cache may have evicted.
    pub fn refresh(&mut self) {
        self.lookup.refresh();
        let generation = self.lookup.problem.cache.generation();
        if std::mem::replace(&mut self.generation, generation) != generation {
            self.maps.clear();
            self.stock_maps.clear();
        }
    }

    pub fn add_item(&mut self) {
        self.usual_costs.push(0.0);
    }

    pub fn remove_item(&mut self, item: usize) {
        self.usual_costs.swap_remove(item);
    }

    pub fn clear_items(&mut self) {
        self.usual_costs.clear();
    }
}

/// Cells follow the part's size, and mostly its proportions. There are `cells` across a part of mean size.
fn cell_of(problem: &Problem, id: VariantId, cells: f64) -> Vector {
    let variant = problem.variant(id);
    let side = (problem.parts[variant.part].size * problem.mean_size).sqrt() / cells;
    let aspect = variant.bounds.width() / variant.bounds.height();
    let stretch = (aspect.sqrt() / aspect.sqrt().sqrt().sqrt()).clamp(0.25, 4.0);
    Vector::new(side * stretch, side / stretch)
}

fn is_mappable(area: Bounds, cell: Vector) -> bool {
    (area.width() / cell.x + 1.0) * (area.height() / cell.y + 1.0) <= MOST_MAP_CELLS
}

#[cold]
fn pair_map(lookup: &Lookup, fixed: VariantId, moving: VariantId, cells: f64) -> Option<DepthMap> {
    let problem = &*lookup.problem;
    let (fixed, cell) = (problem.stand_in(fixed), cell_of(problem, moving, cells));
    let area = Some(lookup.no_fit_bounds(fixed, moving)).filter(|&area| is_mappable(area, cell))?;
    let lengths = [cell.x, cell.y, area.width(), lookup.extra_distance(fixed, moving)].map(f64::to_bits);
    // Turning a map is far quicker than sampling one.
    let half_turn_back = |id: VariantId| problem.listed_near(id, 180.0, 1e-9);
    let source = half_turn_back(fixed).zip(half_turn_back(moving)).filter(|_| problem.variant(moving).angle >= 180.0);
    let key = (lookup.look(fixed), lookup.look(moving), lengths, source.is_some());
    if let Some((fixed, moving)) = source.filter(|&(_, moving)| problem.variant(moving).angle < 180.0) {
        let map = pair_map(lookup, fixed, moving, cells)?;
        return Some(problem.cache.map(key, || map.half_turned(cell)));
    }
    Some(problem.cache.map(key, || {
        let no_fit = lookup.no_fit(fixed, moving);
        DepthMap::new(&no_fit.polygon, no_fit.rotation, area, cell)
    }))
}

#[cold]
fn stock_map(lookup: &Lookup, id: VariantId, stock: usize, cell: Vector) -> Option<DepthMap> {
    let (problem, variant, polygon) = (&*lookup.problem, lookup.problem.variant(id), lookup.forbidden(id, stock)?);
    let area = problem.room(variant.bounds, problem.stock_bounds(stock)).filter(|&area| is_mappable(area, cell))?;
    let source = lookup.detail.obstacles(problem, variant.part, stock).fingerprint;
    let key = (source, angle_steps(variant.angle), variant.mirror, [cell.x, cell.y].map(f64::to_bits));
    Some(problem.cache.map(key, || DepthMap::new(&polygon, Rotation::NONE, area.grown(cell.length()), cell)))
}

/// Where to look: a variant, and the positions for its centre on a sheet.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub variant: VariantId,
    pub sheet: usize,
    pub area: Bounds,
}

/// The weighted maps of the items, by their indices, for the item in focus.
struct Others<'a> {
    moving: VariantId,
    items: &'a [Item],
    factors: &'a [f32],
    weights: &'a Weights,
    maps: &'a mut PairTable<Option<DepthMap>>,
    lookup: &'a Lookup,
    cells: f64,
}

impl Terms for Others<'_> {
    #[inline(always)]
    fn term(&mut self, other: u32) -> Option<(&DepthMap, Vector, f32)> {
        let fixed = &self.items[other as usize];
        let map =
            self.maps.get(fixed.variant, self.moving, || pair_map(self.lookup, fixed.variant, self.moving, self.cells));
        Some((map.as_ref()?, fixed.at.to_vector(), self.weights.in_focus(other) * self.factors[other as usize]))
    }
}

impl Overlap {
    /// Fills `lows` with the cheapest cells that cost less than `ceiling`, and returns how many there are.
    /// Of an area with too many cells, a window is surveyed: around `near`, or else anywhere.
    pub(super) fn survey(
        &mut self,
        index: usize,
        site: Site,
        near: Option<Point>,
        ceiling: f64,
        lows: &mut [Low],
        random: &mut Random,
    ) -> usize {
        let image = self.image_of(index);
        let cells = self.surveyor.cells;
        let cell = cell_of(&self.problem, site.variant, cells);
        let mut window = window_in(site.area, cell, self.tuning.window as f64, near, random);
        window.min = window.min - Vector::new(cell.x * random.random::<f64>(), cell.y * random.random::<f64>()) * 0.5;
        let (surveyor, sheet) = (&mut self.surveyor, &self.sheets[site.sheet]);
        let (lookup, jump) = (&*surveyor.lookup, self.tuning.jump * self.problem.mean_size);
        let size = self.problem.parts[self.problem.variant(site.variant).part].size;
        let resolved = (4.0 * surveyor.usual_costs[index]).max(2.0 * size + 4.0 * jump);
        surveyor.field.reset(window, cell, ceiling.min(resolved));
        let reach = lookup.reach(site.variant);
        let swept = Bounds { min: window.min + reach.min.to_vector(), max: window.max + reach.max.to_vector() };
        sheet.index.meeting(swept, &mut self.neighbours);
        if surveyor.maps.stride > MOST_CACHED_VARIANTS {
            let maps = self
                .neighbours
                .iter()
                .map(|&other| surveyor.maps.peek(self.items[other as usize].variant, site.variant));
            maps.flatten().flatten().for_each(DepthMap::prefetch);
        }
        drop_items(&mut self.neighbours, [index as u32, image]);
        let others = Others {
            moving: site.variant,
            items: &self.items,
            factors: &self.factors,
            weights: &self.weights,
            maps: &mut surveyor.maps,
            lookup,
            cells,
        };
        surveyor.field.add_all(others, &self.neighbours, jump as f32);
        if sheet.has_obstacles {
            let build = || stock_map(lookup, site.variant, sheet.stock, cell);
            if let Some(map) = surveyor.stock_maps.entry((sheet.stock, site.variant)).or_insert_with(build) {
                surveyor.field.add(
                    map,
                    Vector::default(),
                    self.weights.in_focus(index as u32) * self.factors[index],
                    jump as f32,
                );
            }
        }
        for barrier in self.barriers.boxes(site.variant, site.sheet as u32) {
            // The cells along its edge stay open, since the best places touch it.
            surveyor.field.bar(Bounds { min: barrier.min + cell * 0.5, max: barrier.max - cell * 0.5 });
        }
        let found = surveyor.field.lowest(random.random(), lows);
        if found > 0 || resolved < ceiling {
            surveyor.usual_costs[index] = if found > 0 { lows[0].cost } else { resolved };
        }
        found
    }
}

fn window_in(area: Bounds, cell: Vector, most_cells: f64, near: Option<Point>, random: &mut Random) -> Bounds {
    let (columns, rows) = (area.width() / cell.x + 1.0, area.height() / cell.y + 1.0);
    if columns * rows <= most_cells {
        return area;
    }
    let rows = rows.min(most_cells.sqrt().max(most_cells / columns));
    let size = Vector::new((most_cells / rows * cell.x).min(area.width()), (rows * cell.y).min(area.height()));
    let anywhere =
        || area.min + Vector::new(area.width() * random.random::<f64>(), area.height() * random.random::<f64>());
    let min = Bounds { min: area.min, max: area.max - size }.clamp(near.unwrap_or_else(anywhere) - size * 0.5);
    Bounds { min, max: min + size }
}
