//! Sums of depth maps in saturating bytes, and the search for their low cells.

use super::lanes::Lanes;
use super::{Kernel, Task, set_bits};

/// Bytes per vector. Sums and codes must have this many spare bytes at their end.
pub(crate) const BYTE_LANES: usize = 32;
/// Columns per band; a band gives one low cell, so that the results are not all neighbours.
const BAND: usize = 3;

/// A rectangle of codes to add to a rectangle of sums. Both run column by column.
pub(crate) struct Patch<'a> {
    pub sums: &'a mut [u8],
    pub sums_stride: usize,
    pub codes: &'a [u8],
    pub codes_stride: usize,
    pub columns: usize,
    pub rows: usize,
    /// A code's cost is `base + slope * levels[code]`, but code 0 costs nothing.
    pub levels: &'a [f32; 16],
    pub base: f32,
    pub slope: f32,
}

impl Task for Patch<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        const COUNTS: [f32; 16] = [0., 1., 1., 1., 1., 1., 1., 1., 1., 1., 1., 1., 1., 1., 1., 1.];
        let mut costs = [0.0; 16];
        for code in 0..16 {
            costs[code] = self.base * COUNTS[code] + self.slope * self.levels[code];
        }
        let table = lanes.table(costs);
        let mut row = 0;
        while row < self.rows {
            let reach = |stride: usize| row + self.columns.saturating_sub(1) * stride + BYTE_LANES;
            let (sums, codes) = (&mut self.sums[..reach(self.sums_stride)], &self.codes[..reach(self.codes_stride)]);
            for column in 0..self.columns {
                // SAFETY: the two slices were just checked to reach a whole vector past the last column's start.
                let (sums, codes) = unsafe {
                    (
                        &mut *sums.as_mut_ptr().add(row + column * self.sums_stride).cast(),
                        &*codes.as_ptr().add(row + column * self.codes_stride).cast(),
                    )
                };
                lanes.add_looked_up(sums, codes, table, self.rows - row);
            }
            row += BYTE_LANES;
        }
    }
}

/// Goes round the bands from one that `turn` picks. For each with a cell below the limit, calls `found` with the value
/// and the index of its lowest; that returns the limit from then on. `stride` is a multiple of [`BYTE_LANES`].
#[inline]
pub(crate) fn bands_below(kernel: Kernel, sums: &[u8], stride: usize, turn: u32, found: impl FnMut(u8, usize) -> u8) {
    kernel.run(Bands { sums, stride, turn, found });
}

struct Bands<'a, F> {
    sums: &'a [u8],
    stride: usize,
    turn: u32,
    found: F,
}

impl<F: FnMut(u8, usize) -> u8> Task for Bands<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(mut self, lanes: L) {
        let (vectors, per_band) = (self.sums.as_chunks::<BYTE_LANES>().0, BAND * self.stride / BYTE_LANES);
        let bands = vectors.len().div_ceil(per_band);
        let first = (self.turn >> 8) as usize % bands;
        let mut limit = u8::MAX;
        for band in (first..bands).chain(0..first) {
            let mut lowest = (limit, None);
            for (index, vector) in vectors.iter().enumerate().skip(band * per_band).take(per_band) {
                // Starting at any row spreads ties evenly.
                for bit in set_bits(lanes.bytes_below(vector, lowest.0).rotate_right(self.turn)) {
                    let lane = (bit + self.turn as usize) % BYTE_LANES;
                    if vector[lane] < lowest.0 {
                        lowest = (vector[lane], Some(index * BYTE_LANES + lane));
                    }
                }
            }
            if let (value, Some(cell)) = lowest {
                limit = (self.found)(value, cell);
            }
        }
    }
}
