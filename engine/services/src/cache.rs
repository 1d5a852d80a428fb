use marquetry_geometry::{DepthMap, DepthPolygon, Shape};
use std::convert::Infallible;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// No-fit polygons and their depth maps, built on first use and shared by all threads.
///
/// Entries are keyed by the content of their shapes, so one cache serves run after run.
pub struct Cache {
    entries: quick_cache::sync::Cache<u64, Entry, Bytes>,
    limit: AtomicU64,
    bytes_built: AtomicU64,
    polygons_built: AtomicU64,
}

#[derive(Clone)]
enum Entry {
    Polygon(Arc<DepthPolygon>),
    Map(DepthMap),
}

impl Entry {
    fn bytes(&self) -> u64 {
        const BOOKKEEPING: usize = 128;
        let own = match self {
            Self::Polygon(polygon) => polygon.bytes(),
            Self::Map(map) => map.bytes(),
        };
        (own + BOOKKEEPING) as u64
    }
}

#[derive(Clone)]
struct Bytes;

impl quick_cache::Weighter<u64, Entry> for Bytes {
    fn weight(&self, _: &u64, entry: &Entry) -> u64 {
        entry.bytes()
    }
}

impl Default for Cache {
    fn default() -> Self {
        let limit = (Self::DEFAULT_MEGABYTES as u64) << 20;
        let entries = quick_cache::sync::Cache::with_weighter(1 << 16, held(limit), Bytes);
        Self { entries, limit: limit.into(), bytes_built: 0.into(), polygons_built: 0.into() }
    }
}

/// The rest of the limit is for evicted entries that workers still hold.
fn held(limit: u64) -> u64 {
    limit / 5 * 4
}

impl Cache {
    pub const DEFAULT_MEGABYTES: usize = 400;

    pub fn set_limit(&self, bytes: u64) {
        self.limit.store(bytes, Relaxed);
        self.entries.set_capacity(held(bytes));
    }

    pub fn bytes(&self) -> u64 {
        self.entries.weight()
    }

    /// How many polygons have been built, rather than found.
    pub fn polygons_built(&self) -> u64 {
        self.polygons_built.load(Relaxed)
    }

    /// Changes whenever so much may have been evicted that workers should let go of what they hold.
    pub(crate) fn generation(&self) -> u64 {
        let limit = self.limit.load(Relaxed);
        self.bytes_built.load(Relaxed).saturating_sub(held(limit)) / (limit - held(limit)).max(1)
    }

    pub(crate) fn polygon(&self, key: impl Hash, build: impl FnOnce() -> DepthPolygon) -> Arc<DepthPolygon> {
        let counted = || {
            self.polygons_built.fetch_add(1, Relaxed);
            Entry::Polygon(build().into())
        };
        match self.entry(fingerprint(key) & !1, counted) {
            Entry::Polygon(polygon) => polygon,
            Entry::Map(_) => unreachable!("even keys hold polygons"),
        }
    }

    pub(crate) fn map(&self, key: impl Hash, build: impl FnOnce() -> DepthMap) -> DepthMap {
        match self.entry(fingerprint(key) | 1, || Entry::Map(build())) {
            Entry::Map(map) => map,
            Entry::Polygon(_) => unreachable!("odd keys hold maps"),
        }
    }

    fn entry(&self, key: u64, build: impl FnOnce() -> Entry) -> Entry {
        let Ok(entry) = self.entries.get_or_insert_with(&key, || {
            let entry = build();
            self.bytes_built.fetch_add(entry.bytes(), Relaxed);
            Ok::<_, Infallible>(entry)
        });
        entry
    }
}

pub(crate) fn fingerprint(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

pub(crate) fn shape_fingerprint(shape: &Shape) -> u64 {
    let bits =
        |ring: &Vec<marquetry_geometry::Point>| ring.iter().map(|point| [point.x, point.y].map(f64::to_bits)).collect();
    fingerprint(shape.rings().iter().map(bits).collect::<Vec<Vec<_>>>())
}
