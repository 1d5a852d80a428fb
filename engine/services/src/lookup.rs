//! One thread's quick way into the shared cache.

use crate::detail::Detail;
use crate::variant::{STEPS_PER_DEGREE, angle_steps};
use crate::{Item, Problem, VariantId};
use marquetry_geometry::{Bounds, DepthPolygon, Penetration, Point, Rotation, Transform, Vector};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell, RefMut};
use std::rc::Rc;
use std::sync::Arc;

/// How many degrees of detail a workspace keeps ready.
const MOST_LOOKUPS: usize = 6;
const MOST_SLOTS: usize = 1 << 18;

/// What a variant has on a stock, if anything.
pub(crate) type ByStock<T> = FxHashMap<(usize, VariantId), Option<T>>;

/// What one thread keeps between calls.
pub struct Workspace {
    pub problem: Arc<Problem>,
    lookups: Rc<RefCell<Vec<Rc<Lookup>>>>,
}

impl Workspace {
    pub fn new(problem: Arc<Problem>) -> Self {
        Self { problem, lookups: Rc::default() }
    }

    /// For a problem that is [narrowed](Problem::narrowed) from this one's. The two share their polygons.
    pub fn narrowed(&self, problem: Arc<Problem>) -> Self {
        Self { problem, lookups: self.lookups.clone() }
    }

    pub(crate) fn lookup(&self, detail: f64) -> Rc<Lookup> {
        let mut lookups = self.lookups.borrow_mut();
        lookups.iter().find(|lookup| lookup.detail.share == detail).cloned().unwrap_or_else(|| {
            let lookup = Rc::new(Lookup::new(self.problem.clone(), detail));
            lookups.truncate(MOST_LOOKUPS - 1);
            lookups.insert(0, lookup.clone());
            lookup
        })
    }
}

/// Something for each pair of variants, in a table of fixed size where a newcomer pushes out the slot's holder.
pub(crate) struct PairTable<T> {
    slots: Vec<Option<([VariantId; 2], T)>>,
    /// About the number of variants.
    pub stride: usize,
}

impl<T> PairTable<T> {
    pub fn new(problem: &Problem) -> Self {
        let stride = problem.variant_count().max(16) | 1;
        let size = stride.saturating_mul(stride).min(MOST_SLOTS).next_power_of_two();
        Self { slots: std::iter::repeat_with(|| None).take(size).collect(), stride }
    }

    #[inline(always)]
    pub fn get(&mut self, fixed: VariantId, moving: VariantId, make: impl FnOnce() -> T) -> &T {
        #[cold]
        fn replace<T>(slot: &mut Option<([VariantId; 2], T)>, pair: [VariantId; 2], make: impl FnOnce() -> T) -> &T {
            &slot.insert((pair, make())).1
        }
        let index = self.index(fixed, moving);
        let slot = &mut self.slots[index];
        match slot {
            Some((pair, _)) if *pair == [fixed, moving] => &slot.get_or_insert_with(|| unreachable!()).1,
            _ => replace(slot, [fixed, moving], make),
        }
    }

    /// What the pair's slot holds, which may be another pair's.
    #[inline(always)]
    pub fn peek(&self, fixed: VariantId, moving: VariantId) -> Option<&T> {
        self.slots[self.index(fixed, moving)].as_ref().map(|slot| &slot.1)
    }

    #[inline(always)]
    fn index(&self, fixed: VariantId, moving: VariantId) -> usize {
        (moving as usize * self.stride + fixed as usize) & (self.slots.len() - 1)
    }

    pub fn clear(&mut self) {
        self.slots.fill_with(|| None);
    }
}

/// The no-fit polygon of two variants: turned by `rotation`, it holds the offsets from the fixed one's centre to the
/// moving one's at which they overlap. One polygon serves both orders and every common turn.
#[derive(Clone)]
pub(crate) struct NoFit {
    pub polygon: Arc<DepthPolygon>,
    pub rotation: Rotation,
}

impl NoFit {
    #[inline(always)]
    pub fn penetration(&self, offset: Vector, touch: f64) -> Option<Penetration> {
        let found = self.polygon.penetration(self.rotation.inverse().apply(offset).to_point(), touch)?;
        Some(Penetration { exit: self.rotation.apply(found.exit), ..found })
    }

    #[inline(always)]
    pub fn signed_penetration(&self, offset: Vector, touch: f64) -> Penetration {
        let found = self.polygon.signed_penetration(self.rotation.inverse().apply(offset).to_point(), touch);
        Penetration { exit: self.rotation.apply(found.exit), ..found }
    }
}

/// The table of no-fit polygons, borrowed for many questions in a row.
pub(crate) struct NoFits<'a>(RefMut<'a, PairTable<NoFit>>, &'a Lookup);

impl NoFits<'_> {
    #[inline(always)]
    pub fn get(&mut self, fixed: VariantId, moving: VariantId) -> &NoFit {
        self.0.get(fixed, moving, || self.1.fetch_no_fit(fixed, moving))
    }
}

/// Polygons at one degree of detail.
pub(crate) struct Lookup {
    /// For its geometry only: the quantities may be those of another sub-job.
    pub problem: Arc<Problem>,
    pub detail: Arc<Detail>,
    no_fits: RefCell<PairTable<NoFit>>,
    reaches: RefCell<Vec<Option<Bounds>>>,
    forbidden: RefCell<ByStock<Arc<DepthPolygon>>>,
    generation: Cell<u64>,
}

impl Lookup {
    fn new(problem: Arc<Problem>, share: f64) -> Self {
        Self {
            detail: problem.detail(share),
            no_fits: PairTable::new(&problem).into(),
            reaches: RefCell::default(),
            forbidden: RefCell::default(),
            generation: problem.cache.generation().into(),
            problem,
        }
    }

    /// Lets go of polygons that the cache may have evicted.
    pub fn refresh(&self) {
        let generation = self.problem.cache.generation();
        if self.generation.replace(generation) != generation {
            self.no_fits.borrow_mut().clear();
            self.forbidden.borrow_mut().clear();
        }
    }

    /// A box about the variant's centre. Variants whose boxes do not meet are clear of each other.
    #[inline]
    pub fn reach(&self, id: VariantId) -> Bounds {
        let known = self.reaches.borrow().get(id as usize).copied().flatten();
        known.unwrap_or_else(|| self.measure_reach(id))
    }

    #[cold]
    fn measure_reach(&self, id: VariantId) -> Bounds {
        let variant = self.problem.variant(id);
        let points = self.detail.outline(&self.problem, variant.part, variant.mirror).shape.points();
        let reach = Bounds::around(points.map(|point| variant.rotation.apply(point.to_vector()).to_point()));
        let reach = reach.grown(self.problem.parts[variant.part].most_extra * 0.55);
        let mut reaches = self.reaches.borrow_mut();
        let length = reaches.len().max(id as usize + 1);
        reaches.resize(length, None);
        *reaches[id as usize].insert(reach)
    }

    #[inline]
    pub fn box_of(&self, item: &Item) -> Bounds {
        self.reach(item.variant).shifted(item.at.to_vector())
    }

    /// A box around the no-fit polygon.
    pub fn no_fit_bounds(&self, fixed: VariantId, moving: VariantId) -> Bounds {
        let (fixed, moving) = (self.reach(fixed), self.reach(moving));
        Bounds { min: fixed.min - moving.max.to_vector(), max: fixed.max - moving.min.to_vector() }
    }

    /// How deep `moving`, with its centre at `at`, lies in `fixed`.
    #[inline]
    pub fn penetration(&self, fixed: &Item, moving: VariantId, at: Point, touch: f64) -> Option<Penetration> {
        self.no_fits().get(fixed.variant, moving).penetration(at - fixed.at, touch)
    }

    #[inline]
    pub fn no_fits(&self) -> NoFits<'_> {
        NoFits(self.no_fits.borrow_mut(), self)
    }

    pub fn no_fit(&self, fixed: VariantId, moving: VariantId) -> NoFit {
        self.no_fits().get(fixed, moving).clone()
    }

    /// What a variant's outline looks like: its fingerprint and its angle.
    pub fn look(&self, id: VariantId) -> (u64, i64) {
        let variant = self.problem.variant(id);
        (self.detail.outline(&self.problem, variant.part, variant.mirror).fingerprint, angle_steps(variant.angle))
    }

    pub fn extra_distance(&self, first: VariantId, second: VariantId) -> f64 {
        let [first, second] = [first, second].map(|id| self.problem.variant(id).part);
        if self.problem.parts[first].most_extra > 0.0 { self.problem.rules.extra_distance(first, second) } else { 0.0 }
    }

    #[cold]
    fn fetch_no_fit(&self, fixed: VariantId, moving: VariantId) -> NoFit {
        let problem = &*self.problem;
        let swapped = self.look(fixed) > self.look(moving);
        let ids = if swapped { [moving, fixed] } else { [fixed, moving] };
        let [first, second] = ids.map(|id| problem.variant(id));
        let [own, other] = [first, second].map(|variant| self.detail.outline(problem, variant.part, variant.mirror));
        let (relative, extra) = (angle_steps(second.angle - first.angle), self.extra_distance(fixed, moving));
        let polygon = problem.cache.polygon((own.fingerprint, other.fingerprint, relative, extra.to_bits()), || {
            let turned = other.shape.transformed(Transform::turn(relative as f64 / STEPS_PER_DEGREE, false));
            DepthPolygon::new(&own.shape.offset(extra, extra / 50.0).no_fit(&turned), problem.kernel)
        });
        NoFit { polygon, rotation: Rotation::degrees(first.angle + if swapped { 180.0 } else { 0.0 }) }
    }

    /// Where the variant's centre may not lie on an empty stock, if its room is not the whole story.
    #[inline]
    pub fn forbidden(&self, id: VariantId, stock: usize) -> Option<Arc<DepthPolygon>> {
        self.with_forbidden(id, stock, Arc::clone)
    }

    /// How deep the variant lies in that.
    #[inline]
    pub fn trespass(&self, id: VariantId, stock: usize, at: Point, touch: f64) -> Option<Penetration> {
        self.with_forbidden(id, stock, |polygon| polygon.penetration(at, touch)).flatten()
    }

    /// The same, with a negative depth for the distance from it.
    #[inline]
    pub fn signed_trespass(&self, id: VariantId, stock: usize, at: Point, touch: f64) -> Penetration {
        self.with_forbidden(id, stock, |polygon| polygon.signed_penetration(at, touch)).unwrap_or(Penetration::FAR)
    }

    #[inline]
    fn with_forbidden<T>(&self, id: VariantId, stock: usize, read: impl FnOnce(&Arc<DepthPolygon>) -> T) -> Option<T> {
        self.forbidden
            .borrow_mut()
            .entry((stock, id))
            .or_insert_with(|| self.fetch_forbidden(id, stock))
            .as_ref()
            .map(read)
    }

    #[cold]
    fn fetch_forbidden(&self, id: VariantId, stock: usize) -> Option<Arc<DepthPolygon>> {
        let (problem, variant) = (&*self.problem, self.problem.variant(id));
        let obstacles =
            Some(self.detail.obstacles(problem, variant.part, stock)).filter(|obstacles| !obstacles.is_empty())?;
        let room = problem.room(variant.bounds, problem.stock_bounds(stock))?;
        let build = || DepthPolygon::new(&obstacles.forbidden(problem, variant, room), problem.kernel);
        Some(problem.cache.polygon((obstacles.fingerprint, angle_steps(variant.angle), variant.mirror), build))
    }
}
