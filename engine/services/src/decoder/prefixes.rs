//! A cache of bounded size, in two generations: what was not used while the young one filled is dropped.

use rustc_hash::FxHashMap;

pub(super) struct Prefixes<T> {
    young: FxHashMap<u64, (T, usize)>,
    old: FxHashMap<u64, (T, usize)>,
    young_bytes: usize,
    limit: usize,
}

impl<T: Clone> Prefixes<T> {
    pub fn new(limit: usize) -> Self {
        Self { young: FxHashMap::default(), old: FxHashMap::default(), young_bytes: 0, limit }
    }

    pub fn get(&mut self, key: u64) -> Option<T> {
        if let Some((value, _)) = self.young.get(&key) {
            return Some(value.clone());
        }
        let (value, bytes) = self.old.remove(&key)?;
        self.insert(key, bytes, value.clone());
        Some(value)
    }

    pub fn insert(&mut self, key: u64, bytes: usize, value: T) {
        if bytes > self.limit / 2 {
            return;
        }
        if self.young_bytes + bytes > self.limit / 2 {
            std::mem::swap(&mut self.young, &mut self.old);
            self.young.clear();
            self.young_bytes = 0;
        }
        self.young_bytes += bytes;
        self.young.insert(key, (value, bytes));
    }
}

/// A key for `value` after `key`. Keys are not compared further, so every bit has to depend on every other.
pub(super) fn mix(key: u64, value: u64) -> u64 {
    let mut bits = key.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(value).wrapping_add(1);
    for factor in [0xbf58_476d_1ce4_e5b9, 0x94d0_49bb_1331_11eb] {
        bits = (bits ^ (bits >> 29)).wrapping_mul(factor);
    }
    bits ^ (bits >> 32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_stays_within_its_limit_and_keeps_what_is_used() {
        let mut cache = Prefixes::new(100);
        for key in 0..1000 {
            cache.insert(key, 10, key);
            assert_eq!(cache.get(0), Some(0));
            assert!(cache.young.len() + cache.old.len() <= 10);
        }
        assert_eq!((cache.get(999), cache.get(500)), (Some(999), None));
    }
}
