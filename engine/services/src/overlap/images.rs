//! Layouts that look the same when turned by half a circle. Each item has an image, another copy of its part, which
//! follows it. So there are half as many items to arrange.

use super::Overlap;
use super::descent::Hit;
use crate::{Item, VariantId};
use marquetry_geometry::{Bounds, Penetration, Point};

pub(super) const NO_IMAGE: u32 = u32::MAX;
/// An item within this many of its sizes of its place as an image meets the other halfway.
const NEARLY_THERE: f64 = 0.25;
/// A copy's image is sought among this many copies to either side of the likeliest.
const MOST_RIVALS: usize = 32;

#[derive(Default)]
pub(super) struct Images {
    /// Per item; empty unless the items are paired.
    pub of: Vec<u32>,
    /// Per listed variant: the one that looks like it turned by half a circle.
    turned: Vec<Option<VariantId>>,
}

impl Overlap {
    #[inline]
    pub(super) fn image_of(&self, index: usize) -> u32 {
        self.images.of.get(index).copied().unwrap_or(NO_IMAGE)
    }

    pub(super) fn has_pairs(&self) -> bool {
        !self.images.of.is_empty()
    }

    /// A pair moves once in a sweep: if both overlap, the one with the lower index leads, or else the other.
    #[inline]
    pub(super) fn waits_for_image(&self, item: u32, lower_leads: bool) -> bool {
        let image = self.image_of(item as usize);
        image != NO_IMAGE && (image < item) == lower_leads && !self.overlaps[image as usize].is_empty()
    }

    /// Pairs the copies of each part, and moves them so that each is the other's image in the centre of their sheet.
    /// Returns the share of the items' area that is paired.
    pub fn pair_up(&mut self) -> f64 {
        if self.images.turned.is_empty() {
            self.images.turned = self.problem.half_turns();
        }
        self.images.of = vec![NO_IMAGE; self.items.len()];
        let mut moved = Vec::new();
        for (apart, first, second) in self.possible_pairs() {
            if self.images.of[first] != NO_IMAGE || self.images.of[second] != NO_IMAGE {
                continue;
            }
            let mut item = self.items[first];
            if apart < NEARLY_THERE * self.problem.parts[self.part_of(&item)].size {
                item.at = item.at.towards(self.opposite(&self.items[second]), 0.5);
            }
            if let Some(item) = self.brought_in(first, item)
                && let Some(image) = self.image(second, &item)
            {
                self.images.of[first] = second as u32;
                self.images.of[second] = first as u32;
                moved.extend([(first, item), (second, image)]);
            }
        }
        self.shift_all(&moved);
        let area = |item: &Item| self.problem.parts[self.part_of(item)].area;
        moved.iter().map(|(_, item)| area(item)).sum::<f64>()
            / self.items.iter().map(area).sum::<f64>().max(f64::MIN_POSITIVE)
    }

    /// Two copies of a part on one sheet, the left one first, with how far they are from being images. The nearest first.
    fn possible_pairs(&self) -> Vec<(f64, usize, usize)> {
        let kind = |&index: &usize| (self.items[index].sheet, self.part_of(&self.items[index]));
        let mut free: Vec<usize> = (0..self.items.len()).filter(|&index| !self.items[index].locked).collect();
        free.sort_by(|a, b| kind(a).cmp(&kind(b)).then(self.items[*a].at.x.total_cmp(&self.items[*b].at.x)));
        let mut pairs = Vec::new();
        for copies in free.chunk_by(|a, b| kind(a) == kind(b)) {
            for (rank, &first) in copies.iter().enumerate() {
                let item = &self.items[first];
                // The images of the copies from the left lie in the same order from the right.
                let opposite = copies.len() - 1 - rank;
                let likely =
                    opposite.saturating_sub(MOST_RIVALS).max(rank + 1)..(opposite + MOST_RIVALS).min(copies.len());
                for second in likely.map(|rank| copies[rank]) {
                    let other = &self.items[second];
                    let is_turned = self.turned(item.variant) == Some(other.variant);
                    let turning = if is_turned { 0.0 } else { self.problem.parts[self.part_of(item)].size };
                    pairs.push((self.opposite(item).distance(other.at) + turning, first, second));
                }
            }
        }
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        pairs
    }

    #[inline]
    fn turned(&self, variant: VariantId) -> Option<VariantId> {
        *self.images.turned.get(variant as usize)?
    }

    #[inline]
    fn opposite(&self, item: &Item) -> Point {
        let centre = self.centre(item.sheet as usize);
        centre + (centre - item.at)
    }

    /// The pose that item `index` takes as the image of `item`.
    fn image(&self, index: usize, item: &Item) -> Option<Item> {
        self.fitted(index, Item { variant: self.turned(item.variant)?, at: self.opposite(item), ..*item })
    }

    /// During `work`, an item meets its image where that lies, not where it would follow to.
    pub(super) fn as_singles(&mut self, work: impl FnOnce(&mut Self)) {
        let pairs = std::mem::take(&mut self.images.of);
        work(self);
        self.images.of = pairs;
    }

    /// Moves the image of an item that has moved.
    #[inline]
    pub(super) fn lead(&mut self, index: usize) {
        let follower = self.image_of(index);
        if follower != NO_IMAGE {
            // One that cannot follow is set down again, so that its overlap with the leader is on record.
            let staying = self.items[follower as usize];
            self.shift(follower as usize, self.image(follower as usize, &self.items[index]).unwrap_or(staying));
        }
    }

    /// Adds to `hits` the overlap of `item` with its own image.
    pub(super) fn find_own_image(&mut self, index: usize, item: &Item) {
        let Some(variant) = self.turned(item.variant) else { return };
        let image = Item { variant, at: self.opposite(item), ..*item };
        if self.lookup.box_of(item).meets(self.lookup.box_of(&image))
            && let Some(Penetration { depth, exit }) =
                self.lookup.penetration(&image, item.variant, item.at, self.problem.touch)
        {
            // Each of the two goes half of the way.
            self.hits.push(Hit { other: self.image_of(index), penetration: Penetration { depth: depth / 2.0, exit } });
        }
    }

    /// The other half of the sheet offers a paired item nothing new.
    pub(super) fn own_half(&self, index: usize, sheet: usize, mut area: Bounds) -> Bounds {
        if self.image_of(index) != NO_IMAGE {
            let middle = area.clamp(self.centre(sheet)).x;
            *if self.items[index].at.x < middle { &mut area.max.x } else { &mut area.min.x } = middle;
        }
        area
    }
}
