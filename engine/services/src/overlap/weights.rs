//! A weight for each pair of items, stored only where it is above 1.

/// Keeps sums of costs far from overflow.
const HEAVIEST: f32 = 1e12;

/// All weights decay at once, through one common factor.
pub(super) struct Weights {
    /// Per item: the other item and the weight before that factor. An item paired with itself stands for its stock.
    lists: Vec<Vec<(u32, f32)>>,
    factor: f32,
    /// The weights of the item in focus with every other; otherwise all 1.
    row: Vec<f32>,
}

impl Weights {
    pub fn new() -> Self {
        Self { lists: Vec::new(), factor: 1.0, row: Vec::new() }
    }

    pub fn add_item(&mut self) {
        self.lists.push(Vec::new());
        self.row.resize(self.row.len().max(self.lists.len()), 1.0);
    }

    /// The last item takes the removed one's index.
    pub fn remove_item(&mut self, item: usize) {
        let last = self.lists.len() - 1;
        for (other, _) in std::mem::take(&mut self.lists[item]) {
            self.lists
                .get_mut(other as usize)
                .into_iter()
                .for_each(|list| list.retain(|entry| entry.0 as usize != item));
        }
        for (other, _) in self.lists[last].clone() {
            let entries = self.lists.get_mut(other as usize).into_iter().flatten();
            entries.filter(|entry| entry.0 as usize == last).for_each(|entry| entry.0 = item as u32);
        }
        self.lists.swap_remove(item);
    }

    pub fn reset(&mut self, items: usize) {
        self.lists.truncate(items);
        self.lists.iter_mut().for_each(Vec::clear);
        (self.lists.len()..items).for_each(|_| self.add_item());
        self.factor = 1.0;
    }

    pub fn get(&self, item: usize, other: u32) -> f32 {
        let stored = self.lists[item].iter().find(|entry| entry.0 == other);
        stored.map_or(1.0, |entry| (entry.1 * self.factor).max(1.0))
    }

    /// Changes one side of a pair; the caller does the same for the other.
    #[inline]
    pub fn update(&mut self, item: usize, other: u32, change: impl FnOnce(f32) -> f32) {
        let list = &mut self.lists[item];
        let place = list.iter().position(|entry| entry.0 == other).unwrap_or_else(|| {
            list.push((other, 0.0));
            list.len() - 1
        });
        list[place].1 = change((list[place].1 * self.factor).max(1.0)).min(HEAVIEST) / self.factor;
    }

    pub fn decay(&mut self, by: f32) {
        self.factor *= by;
        if self.factor < 1e-12 {
            self.lists.iter_mut().flatten().for_each(|entry| entry.1 *= self.factor);
            self.factor = 1.0;
        }
    }

    /// Until `unfocus`, `in_focus` gives this item's weights.
    #[inline]
    pub fn focus(&mut self, item: usize) {
        let (list, mut kept) = (&mut self.lists[item], 0);
        for index in 0..list.len() {
            let entry = list[index];
            let weight = entry.1 * self.factor;
            if weight > 1.0 {
                self.row[entry.0 as usize] = weight;
                list[kept] = entry;
                kept += 1;
            }
        }
        list.truncate(kept);
    }

    #[inline]
    pub fn in_focus(&self, other: u32) -> f32 {
        self.row[other as usize]
    }

    #[inline]
    pub fn unfocus(&mut self, item: usize) {
        self.lists[item].iter().for_each(|entry| self.row[entry.0 as usize] = 1.0);
    }
}
