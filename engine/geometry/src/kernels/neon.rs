//! [`Lanes`] in NEON. Two registers make one vector, so the data is laid out as for AVX2 and plain arrays.

use super::lanes::{Lanes, intrinsics};
use super::{BYTE_LANES, Task};
use std::arch::aarch64::*;

/// Made only by `run_neon`.
#[derive(Clone, Copy)]
struct Neon;

type Floats = [float32x4_t; 2];
type Mask = [uint32x4_t; 2];

#[target_feature(enable = "neon")]
pub(super) fn run_neon<T: Task>(task: T) -> T::Output {
    task.run(Neon)
}

/// Applies an intrinsic to the low registers of its arguments, and to the high ones.
macro_rules! both {
    ($intrinsic:ident($($vector:ident),*)) => {
        [$intrinsic($($vector[0]),*), $intrinsic($($vector[1]),*)]
    };
}

const LANE_NUMBERS: [u8; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
/// NEON cannot gather a bit from each lane, so each lane keeps its own bit of these, and the lanes are summed.
const LANE_BITS: [u8; 8] = [1, 2, 4, 8, 16, 32, 64, 128];

impl Lanes for Neon {
    const WIDTH: usize = 8;
    type Floats = Floats;
    type Mask = Mask;
    type Table = uint8x16_t;

    intrinsics! {
        fn splat(value: f32) -> Floats { [vdupq_n_f32(value); 2] }
        fn load(values: &[f32]) -> Floats { [vld1q_f32(values[..4].as_ptr()), vld1q_f32(values[4..8].as_ptr())] }
        fn add(a: Floats, b: Floats) -> Floats { both!(vaddq_f32(a, b)) }
        fn subtract(a: Floats, b: Floats) -> Floats { both!(vsubq_f32(a, b)) }
        fn multiply(a: Floats, b: Floats) -> Floats { both!(vmulq_f32(a, b)) }
        fn divide(a: Floats, b: Floats) -> Floats { both!(vdivq_f32(a, b)) }
        fn root(values: Floats) -> Floats { both!(vsqrtq_f32(values)) }
        fn least(values: Floats) -> f32 { vminvq_f32(vminq_f32(values[0], values[1])) }
        fn less(a: Floats, b: Floats) -> Mask { both!(vcltq_f32(a, b)) }
        fn at_most(a: Floats, b: Floats) -> Mask { both!(vcleq_f32(a, b)) }
        fn and(a: Mask, b: Mask) -> Mask { both!(vandq_u32(a, b)) }
        fn xor(a: Mask, b: Mask) -> Mask { both!(veorq_u32(a, b)) }
        fn select(mask: Mask, yes: Floats, no: Floats) -> Floats { both!(vbslq_f32(mask, yes, no)) }

        fn bits(mask: Mask) -> u32 {
            let bytes = vmovn_u16(vmovn_high_u32(vmovn_u32(mask[0]), mask[1]));
            vaddv_u8(vand_u8(bytes, vld1_u8(LANE_BITS.as_ptr()))).into()
        }

        fn table(values: [f32; 16]) -> uint8x16_t {
            let words = |start: usize| vqmovn_u32(vcvtq_u32_f32(vld1q_f32(values[start..][..4].as_ptr())));
            let bytes = |start: usize| vqmovn_u16(vcombine_u16(words(start), words(start + 4)));
            vcombine_u8(bytes(0), bytes(8))
        }

        fn add_looked_up(sums: &mut [u8; BYTE_LANES], codes: &[u8; BYTE_LANES], table: uint8x16_t, count: usize) {
            for start in (0..BYTE_LANES).step_by(16) {
                let sums = sums[start..][..16].as_mut_ptr();
                let wanted = count.saturating_sub(start).min(16) as u8;
                let is_wanted = vcltq_u8(vld1q_u8(LANE_NUMBERS.as_ptr()), vdupq_n_u8(wanted));
                let costs = vqtbl1q_u8(table, vld1q_u8(codes[start..][..16].as_ptr()));
                vst1q_u8(sums, vqaddq_u8(vld1q_u8(sums), vandq_u8(costs, is_wanted)));
            }
        }

        fn bytes_below(bytes: &[u8; BYTE_LANES], limit: u8) -> u32 {
            let eight_bits = |start: usize| {
                let is_below = vclt_u8(vld1_u8(bytes[start..][..8].as_ptr()), vdup_n_u8(limit));
                vaddv_u8(vand_u8(is_below, vld1_u8(LANE_BITS.as_ptr())))
            };
            u32::from_le_bytes([0, 8, 16, 24].map(eight_bits))
        }
    }

    // NEON's own minimum and maximum treat NaN and the two zeros otherwise than the other instruction sets do.
    #[inline(always)]
    fn min(self, a: Floats, b: Floats) -> Floats {
        self.select(self.less(a, b), a, b)
    }

    #[inline(always)]
    fn max(self, a: Floats, b: Floats) -> Floats {
        self.select(self.less(b, a), a, b)
    }
}
