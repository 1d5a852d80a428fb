//! The tree of cuts that a set of rectangles implies.

use crate::Length;
use crate::panel::{Order, Rect, Region, Spot};

/// Spots that no cut across one axis parts.
pub struct Band {
    pub start: Length,
    pub end: Length,
    pub spots: Vec<Spot>,
}

impl Band {
    /// Moves it to `start`, and returns where it then ends.
    pub fn move_to(&mut self, axis: usize, start: Length) -> Length {
        self.spots.iter_mut().for_each(|spot| spot.rect.shift(axis, start - self.start));
        (self.start, self.end) = (start, start + self.end - self.start);
        self.end
    }

    /// Where its spots end on an axis.
    pub fn reach(&self, axis: usize) -> Length {
        self.spots.iter().map(|spot| spot.rect.max[axis]).max().unwrap_or(0)
    }
}

/// Splits the spots wherever a cut passes. It may graze them by `slack`.
pub fn bands(mut spots: Vec<Spot>, axis: usize, slack: Length) -> Vec<Band> {
    spots.sort_by_key(|spot| spot.rect.min[axis]);
    let mut bands = Vec::new();
    for spot in spots {
        let joined = bands.pop_if(|band: &mut Band| spot.rect.min[axis] + slack < band.end);
        let mut band = joined.unwrap_or(Band { start: spot.rect.min[axis], end: Length::MIN, spots: Vec::new() });
        band.end = band.end.max(spot.rect.max[axis]);
        band.spots.push(spot);
        bands.push(band);
    }
    bands
}

/// The waste beside locked parts, each piece with the stages that are left for it. `None` if the locked parts
/// themselves cannot be sawn this way.
pub fn free_regions(order: &Order, whole: Region, locked: &[Rect]) -> Option<Vec<Region>> {
    let spots: Vec<Spot> = locked.iter().map(|&rect| Spot { piece: 0, rect }).collect();
    let (mut pending, mut free) = (vec![(whole, spots)], Vec::new());
    while let Some((region, spots)) = pending.pop() {
        let Region { rect, axis, stages, .. } = region;
        let (count, is_whole) = (spots.len(), stages == whole.stages);
        let mut waste = region;
        if stages == 1 && !order.trimming && count > 0 {
            let sides = |spot: &Spot| [spot.rect.min[1 - axis], spot.rect.max[1 - axis]];
            let [start, end] = sides(&spots[0]);
            if spots.iter().map(sides).any(|[from, to]| (from - start).abs().max((to - end).abs()) > order.slack) {
                return None;
            }
            waste = Region { rect: rect.spanning(1 - axis, start, end), exact_width: true, ..region };
        }
        let mut reached = rect.min[axis];
        for band in bands(spots, axis, 4 * order.slack) {
            free.push(Region { rect: waste.rect.spanning(axis, reached, band.start), ..waste });
            reached = band.end;
            let undivided = band.spots.len() == count && !is_whole;
            if band.spots.len() > 1 && (stages == 1 || undivided) {
                return None;
            }
            if stages > 1 && !undivided {
                let rect = rect.spanning(axis, band.start, band.end);
                pending.push((Region { rect, axis: 1 - axis, stages: stages - 1, exact_width: false }, band.spots));
            }
        }
        free.push(Region { rect: waste.rect.spanning(axis, reached, rect.max[axis]), ..waste });
    }
    free.retain(|region| region.rect.size().iter().all(|&side| side > 0));
    free.sort_by(|a, b| a.rect.area().total_cmp(&b.rect.area()));
    Some(free)
}

/// Pushes sawable spots to the origin with the longest bands first, which gathers the waste in one corner.
/// Returns them with the number of cuts that free them from a piece of this size.
pub fn gather(mut spots: Vec<Spot>, axis: usize, size: [Length; 2], slack: Length) -> (Vec<Spot>, usize) {
    if let [spot] = &mut spots[..] {
        spot.rect = Rect::at([0, 0], spot.rect.size());
        let cuts = (0..2).filter(|&axis| spot.rect.max[axis] + slack < size[axis]).count();
        return (spots, cuts);
    }
    let (mut bands, mut cuts) = (bands(spots, axis, 0), 0);
    for band in &mut bands {
        let mut own = size;
        own[axis] = band.end - band.start;
        let (spots, inner_cuts) = gather(std::mem::take(&mut band.spots), 1 - axis, own, slack);
        (band.spots, band.start, cuts) = (spots, 0, cuts + inner_cuts + 1);
        band.end = band.reach(axis);
    }
    bands.sort_by_cached_key(|band| (-band.reach(1 - axis), -band.end));
    let end = bands.iter_mut().fold(0, |start, band| band.move_to(axis, start));
    (bands.into_iter().flat_map(|band| band.spots).collect(), cuts - usize::from(cuts > 0 && end + slack >= size[axis]))
}
