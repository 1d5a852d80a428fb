//! A job and its rules, prepared for searching: facts about its parts, and their orientations.

mod sampling;

use crate::cache::{fingerprint, shape_fingerprint};
use crate::detail::Detail;
use crate::ties::Ties;
use crate::variant::angle_steps;
use crate::{Cache, Item, Variant, VariantId};
use marquetry_geometry::{Bounds, BoxIndex, Kernel, Point, Shape, Transform, Vector};
use marquetry_model::{Checker, Form, Grid, Job, Placement, Pose, Rules, Stock};
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// With fewer parts than this on a sheet, one list of boxes beats a grid.
const MOST_WITHOUT_GRID: f64 = 200.0;

/// Beyond this many degrees of detail, those that nothing uses are dropped.
const MOST_DETAILS: usize = 6;

/// A job and its rules, prepared for searching. A clone shares what has been worked out, and what will be.
#[derive(Clone)]
pub struct Problem {
    pub job: Arc<Job>,
    pub rules: Arc<Rules>,
    pub checker: Arc<Checker>,
    pub parts: Arc<Vec<PartFacts>>,
    pub cache: Arc<Cache>,
    pub kernel: Kernel,
    /// The least tolerance of any stock.
    pub tolerance: f64,
    /// Overlaps up to this deep count as touching.
    pub touch: f64,
    /// Outlines are shrunk by this much, so that an exact fit keeps an area. Negative where parts are so long that
    /// rounding would otherwise use up the tolerance.
    pub(crate) shrink: f64,
    /// The mean [`PartFacts::size`] over all copies.
    pub mean_size: f64,
    pub(crate) smallest_area: f64,
    pub(crate) ties: Arc<Ties>,
    /// With a roll cut off where it is sure to hold every part.
    stock_bounds: Vec<Bounds>,
    variants: Arc<boxcar::Vec<Variant>>,
    variant_ids: Arc<Mutex<VariantIds>>,
    /// By stock and part.
    turns: Arc<[Vec<Box<[VariantId]>>]>,
    details: Arc<Mutex<Vec<Arc<Detail>>>>,
}

/// By part, angle and mirroring.
type VariantIds = FxHashMap<(usize, i64, bool), VariantId>;

#[derive(Clone)]
pub struct PartFacts {
    /// The centre of the drawn bounds.
    pub centre: Point,
    /// The true shape, moved so that its centre is the origin.
    pub shape: Shape,
    pub hull: Shape,
    pub area: f64,
    /// The square root of the hull's area.
    pub size: f64,
    /// The longer side of the drawn bounds.
    pub length: f64,
    /// The first part with the same shape and the same rules.
    pub twin: usize,
    /// The most extra distance that it keeps from any part.
    pub most_extra: f64,
    /// The variants that it starts with.
    variants: Vec<VariantId>,
}

impl Problem {
    /// A range of rotations is sampled at the multiples of `360 / rotation_steps`. Zero leaves that number to the job.
    pub fn new(job: Arc<Job>, rules: Arc<Rules>, cache: Arc<Cache>, rotation_steps: u32) -> Self {
        let parts = part_facts(&job, &rules);
        let tolerance = job.stock.iter().map(Stock::tolerance).fold(f64::INFINITY, f64::min);
        let longest = parts.iter().map(|part| part.length).fold(0.0, f64::max);
        let longest_sheet = job.stock.iter().filter(|stock| !stock.is_roll()).map(|stock| stock.bounds().longer_side());
        let rounding = Shape::SUM_PRECISION * (longest + longest_sheet.fold(longest, f64::max));
        let copies = |index: usize| f64::from(job.parts[index].quantity).max(1e-9);
        let mean_size = (0..parts.len()).map(|index| parts[index].size * copies(index)).sum::<f64>()
            / (0..parts.len()).map(copies).sum::<f64>();
        let mut problem = Self {
            checker: Checker::new(job.clone(), rules.clone()).into(),
            kernel: Kernel::fastest(),
            tolerance,
            touch: 0.3 * tolerance,
            shrink: (0.1 * tolerance).min(0.4 * tolerance - rounding),
            mean_size,
            smallest_area: parts.iter().map(|part| part.area).fold(f64::INFINITY, f64::min),
            stock_bounds: (0..job.stock.len()).map(|stock| finite_bounds(&job, &rules, stock)).collect(),
            ties: Ties::new(&rules, parts.len()).into(),
            variants: Arc::default(),
            variant_ids: Arc::default(),
            turns: Arc::default(),
            details: Arc::default(),
            job,
            rules,
            parts: parts.into(),
            cache,
        };
        let rotation_steps = if rotation_steps == 0 { problem.affordable_steps() } else { rotation_steps };
        let on_stock =
            |stock| (0..problem.parts.len()).map(|part| problem.sample_turns(part, stock, rotation_steps)).collect();
        problem.turns = (0..problem.job.stock.len()).map(on_stock).collect();
        for (id, variant) in problem.variants.iter() {
            Arc::make_mut(&mut problem.parts)[variant.part].variants.push(id as VariantId);
        }
        problem
    }

    /// For a job that differs only in its objective, its values, and smaller quantities.
    pub fn narrowed(&self, job: Arc<Job>) -> Self {
        Self { checker: self.checker.narrowed(job.clone()).into(), job, ..self.clone() }
    }

    fn make_variant(&self, part: usize, angle: f64, mirror: bool) -> Variant {
        let (facts, turn) = (&self.parts[part], Transform::turn(angle, mirror));
        let bounds = Bounds::around(facts.hull.points().map(|point| turn.apply(point)));
        let to_origin = -turn.apply(facts.centre).to_vector();
        Variant { part, angle: angle.rem_euclid(360.0), mirror, rotation: turn.rotation, bounds, to_origin }
    }

    /// The variant for any orientation, allowed or not.
    pub fn variant_id(&self, part: usize, angle: f64, mirror: bool) -> VariantId {
        let matches = |&id: &VariantId| (self.variant(id).angle, self.variant(id).mirror) == (angle, mirror);
        self.parts[part].variants.iter().copied().find(matches).unwrap_or_else(|| {
            let mut ids = self.variant_ids.lock().unwrap_or_else(PoisonError::into_inner);
            let add = || self.variants.push(self.make_variant(part, angle, mirror)) as VariantId;
            *ids.entry((part, angle_steps(angle), mirror)).or_insert_with(add)
        })
    }

    #[inline]
    pub fn variant(&self, id: VariantId) -> &Variant {
        &self.variants[id as usize]
    }

    /// For rough work: a listed variant that is turned a few degrees from this one at most, or else this one.
    pub(crate) fn stand_in(&self, id: VariantId) -> VariantId {
        self.listed_near(id, 0.0, 6.0).unwrap_or(id)
    }

    /// The listed variant that is nearest to this one turned by `turn` degrees, if it is `within` so many of that.
    pub(crate) fn listed_near(&self, id: VariantId, turn: f64, within: f64) -> Option<VariantId> {
        let own = self.variant(id);
        let listed = self.parts[own.part].variants.iter().filter(|&&other| self.variant(other).mirror == own.mirror);
        let apart =
            |other: VariantId| ((self.variant(other).angle - own.angle - turn + 180.0).rem_euclid(360.0) - 180.0).abs();
        listed.copied().filter(|&other| apart(other) <= within).min_by(|&a, &b| apart(a).total_cmp(&apart(b)))
    }

    pub(crate) fn variant_count(&self) -> usize {
        self.variants.count()
    }

    /// The orientations that searches try.
    #[inline]
    pub fn turns(&self, part: usize, stock: usize) -> &[VariantId] {
        &self.turns[stock][part]
    }

    /// Whether the job and the rules allow the orientation somewhere on the stock.
    pub fn allows(&self, id: VariantId, stock: usize) -> bool {
        let variant = self.variant(id);
        self.turns(variant.part, stock).contains(&id)
            || self.rules.allowed_turns(&self.job, variant.part, stock).contains(variant.angle, variant.mirror)
    }

    /// A roll's bounds end where it is sure to hold every part.
    #[inline]
    pub fn stock_bounds(&self, stock: usize) -> Bounds {
        self.stock_bounds[stock]
    }

    /// The bounds that [`Problem::stock_bounds`] has before there are any rules.
    pub fn plain_stock_bounds(job: &Job, stock: usize) -> Bounds {
        finite_bounds(job, &Rules::default(), stock)
    }

    /// Where the centre of a part with these bounds may lie, to keep its margin within `area`.
    #[inline]
    pub fn room(&self, part: Bounds, area: Bounds) -> Option<Bounds> {
        let inner = area.grown(-self.job.margin);
        let (min, max) = (inner.min - part.min.to_vector(), inner.max - part.max.to_vector());
        let fits = min.x <= max.x + self.touch && min.y <= max.y + self.touch;
        fits.then(|| Bounds::new(min.x, min.y, max.x.max(min.x), max.y.max(min.y)))
    }

    pub fn item(&self, placement: &Placement, sheet: usize) -> Item {
        let pose = placement.pose;
        let variant = self.variant_id(placement.part, pose.rotation, pose.mirror);
        let at = Point::new(pose.x, pose.y) - self.variant(variant).to_origin;
        Item { locked: placement.locked, ..Item::new(variant, sheet, at) }
    }

    pub fn placement(&self, item: &Item) -> Placement {
        let variant = self.variant(item.variant);
        let Point { x, y } = item.at + variant.to_origin;
        Placement::new(variant.part, Pose { x, y, rotation: variant.angle, mirror: variant.mirror }).locked(item.locked)
    }

    /// The bounds of an item's true shape.
    #[inline]
    pub fn bounds(&self, item: &Item) -> Bounds {
        self.variant(item.variant).bounds.shifted(item.at.to_vector())
    }

    /// Whether anything but its bounds decides where parts may lie on a stock.
    pub fn has_obstacles(&self, stock: usize) -> bool {
        !self.job.stock[stock].is_plain()
            || self.rules.keep_outs.iter().any(|rule| rule.stock == stock)
            || self.rules.turns.iter().any(|rule| rule.stock == stock && rule.region.is_some())
    }

    /// Whether a stock that `used` sheets are cut from has one more.
    pub fn has_more(&self, stock: usize, used: usize) -> bool {
        self.job.stock[stock].quantity.is_none_or(|quantity| used < quantity as usize)
    }

    pub(crate) fn new_index(&self, stock: usize) -> BoxIndex {
        let area = self.stock_bounds[stock];
        let copies: f64 = self.job.parts.iter().map(|part| f64::from(part.quantity)).sum();
        let crowded = copies.min(area.area() / self.mean_size.powi(2)) > MOST_WITHOUT_GRID;
        BoxIndex::new(self.kernel, area, if crowded { 6.0 * self.mean_size } else { f64::INFINITY })
    }

    pub(crate) fn detail(&self, share: f64) -> Arc<Detail> {
        let mut details = self.details.lock().unwrap_or_else(PoisonError::into_inner);
        if details.len() > MOST_DETAILS {
            details.retain(|detail| detail.share == share || Arc::strong_count(detail) > 1);
        }
        details.iter().find(|detail| detail.share == share).cloned().unwrap_or_else(|| {
            let detail = Arc::new(Detail::new(self, share));
            details.push(detail.clone());
            detail
        })
    }
}

fn part_facts(job: &Job, rules: &Rules) -> Vec<PartFacts> {
    let mut firsts: FxHashMap<u64, usize> = FxHashMap::default();
    let mut identities: Vec<Vec<u64>> = vec![Vec::new(); job.parts.len()];
    let mut most_extras = vec![0.0; job.parts.len()];
    for rule in &rules.turns {
        let region = rule.region.as_ref().map(shape_fingerprint);
        identities[rule.part].push(fingerprint((rule.stock, region, format!("{:?}", rule.turns))));
    }
    for rule in &rules.keep_outs {
        identities[rule.part]
            .push(fingerprint((rule.stock, [&rule.part_region, &rule.stock_region].map(shape_fingerprint))));
    }
    for (part, rule) in rules.distances.iter().flat_map(|rule| rule.parts.map(|part| (part, rule))) {
        identities[part].push(part as u64);
        most_extras[part] = rule.extra.max(most_extras[part]);
    }
    for grid in &rules.grids {
        identities[grid.part].push(fingerprint(format!("{:?}", Grid { part: 0, ..grid.clone() })));
    }
    for (index, group) in rules.groups.iter().enumerate() {
        group.parts.iter().for_each(|&part| identities[part].push(fingerprint(("group", index))));
    }
    let facts = job.parts.iter().enumerate().map(|(index, part)| {
        let keys = format!("{:?}", (&part.rotations, part.mirror, part.value, job.deciding_keys(index)));
        let twin =
            *firsts.entry(fingerprint((shape_fingerprint(&part.shape), keys, &identities[index]))).or_insert(index);
        let centre = part.shape.bounds().centre();
        let shape = part.shape.shifted(-centre.to_vector());
        let (hull, area, most_extra) = (shape.hull(), shape.area(), most_extras[index]);
        PartFacts {
            centre,
            size: hull.area().sqrt(),
            length: shape.bounds().longer_side(),
            shape,
            hull,
            area,
            twin,
            most_extra,
            variants: Vec::new(),
        }
    });
    facts.collect()
}

fn finite_bounds(job: &Job, rules: &Rules, stock: usize) -> Bounds {
    let Form::Roll { width, holes } = &job.stock[stock].form else { return job.stock[stock].bounds() };
    let extras = rules.distances.iter().map(|rule| rule.extra).chain(rules.grids.iter().map(|grid| grid.repeat.x));
    let gap = job.spacing + extras.fold(0.0, f64::max);
    let in_a_row = job.parts.iter().map(|part| {
        let bounds = part.shape.bounds();
        (Vector::new(bounds.width(), bounds.height()).length() + gap) * f64::from(part.quantity.max(1))
    });
    let needed = 2.0 * (in_a_row.sum::<f64>() + job.margin);
    let plain_end = needed + holes.bounds().max.x.max(0.0);
    // A region that is drawn to the plain end, or far beyond, is meant to have none: there is no getting past it.
    let has_an_end = |end: &f64| (end / plain_end - 1.0).abs() > 1e-9 && *end < 100.0 * (plain_end + width);
    let ends = rules.keep_outs.iter().map(|rule| rule.stock_region.bounds().max.x).filter(has_an_end);
    Bounds::new(0.0, 0.0, ends.map(|end| end + needed).fold(plain_end, f64::max), *width)
}
