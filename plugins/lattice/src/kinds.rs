//! Parts that can stand in for each other.

use marquetry_sdk::Part;
use std::collections::BTreeMap;

/// All parts of one shape, one set of rules and one value, such as labels that differ only in name.
pub struct Kind {
    /// The first of them.
    pub part: Part,
    /// Each part, with the number of copies up to and including its own.
    members: Vec<(usize, usize)>,
}

impl Kind {
    pub fn quantity(&self) -> usize {
        self.members.last().map_or(0, |&(_, total)| total)
    }

    /// The part that the kind's copy with this number belongs to.
    pub fn part_of(&self, copy: usize) -> usize {
        self.members[self.members.partition_point(|&(_, total)| total <= copy)].0
    }
}

/// The largest first; with `by_value`, the most valuable for its area before that.
pub fn sorted(parts: Vec<Part>, by_value: bool) -> Vec<Kind> {
    let mut kinds = BTreeMap::new();
    for part in parts.into_iter().filter(|part| part.quantity > 0) {
        let value = if by_value { part.value.to_bits() } else { 0 };
        let kind = kinds.entry((part.twin, value)).or_insert(Kind { part, members: Vec::new() });
        kind.members.push((part.index, kind.quantity() + part.quantity));
    }
    let density = |kind: &Kind| if by_value { kind.part.value / kind.part.area } else { 0.0 };
    let mut kinds: Vec<Kind> = kinds.into_values().collect();
    kinds.sort_by(|a, b| density(b).total_cmp(&density(a)).then(b.part.area.total_cmp(&a.part.area)));
    kinds
}
