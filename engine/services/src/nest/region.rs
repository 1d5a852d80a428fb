//! A variant's feasible region as polygons, kept up to date piece by piece.

use super::sheet::NestSheet;
use crate::VariantId;
use crate::lookup::Lookup;
use marquetry_geometry::{Bounds, Ring, Shape, Transform};

/// Items are taken in batches, at first of this many, so that those far from what is left cost nothing.
const BATCH: usize = 8;

#[derive(Clone)]
pub(super) struct Region {
    variant: VariantId,
    /// The connected pieces. A new part changes only those that its no-fit polygon comes near.
    pieces: Vec<(Bounds, Shape)>,
    /// How many of the sheet's items are accounted for.
    seen: usize,
}

impl Region {
    pub fn new(lookup: &Lookup, variant: VariantId, stock: usize, room: Bounds) -> Self {
        let forbidden = lookup.forbidden(variant, stock);
        let taken = forbidden.iter().flat_map(|polygon| polygon.rings()).map(<[_]>::to_vec);
        let mut region = Self { variant, pieces: Vec::new(), seen: 0 };
        region.add_difference(&Shape::rectangle(room.grown(lookup.problem.touch / 2.0)), taken.collect());
        region
    }

    pub fn is_behind(&self, sheet: &NestSheet) -> bool {
        self.seen < sheet.items.len() && !self.pieces.is_empty()
    }

    pub fn catch_up(&mut self, lookup: &Lookup, sheet: &NestSheet) {
        while self.is_behind(sheet) {
            let batch = &sheet.items[self.seen..sheet.items.len().min(self.seen + BATCH.max(self.seen))];
            self.seen += batch.len();
            let (mut taken, mut windows) = (Vec::new(), Vec::new());
            for item in batch {
                let window = lookup.no_fit_bounds(item.variant, self.variant).shifted(item.at.to_vector());
                if self.pieces.iter().any(|(bounds, _)| bounds.meets(window)) {
                    let no_fit = lookup.no_fit(item.variant, self.variant);
                    let motion = Transform { mirror: false, rotation: no_fit.rotation, shift: item.at.to_vector() };
                    taken.extend(no_fit.polygon.rings().map(|ring| ring.iter().map(|&at| motion.apply(at)).collect()));
                    windows.push(window);
                }
            }
            if windows.is_empty() {
                continue;
            }
            let near = self.pieces.extract_if(.., |(bounds, _)| windows.iter().any(|window| window.meets(*bounds)));
            let near = Shape::of_pieces(near.map(|(_, piece)| piece));
            self.add_difference(&near, taken);
        }
    }

    fn add_difference(&mut self, free: &Shape, taken: Vec<Ring>) {
        self.pieces.extend(free.less_winding(&taken).pieces().into_iter().map(|piece| (piece.bounds(), piece)));
    }

    pub fn shape(&self) -> Shape {
        Shape::of_pieces(self.pieces.iter().map(|(_, piece)| piece.clone()))
    }
}
