//! [`Lanes`] in AVX2 and AVX-512.

use super::lanes::{Lanes, intrinsics};
use super::{BYTE_LANES, Task};
use std::arch::x86_64::*;

/// Made only by `run_avx2` and `run_avx512`.
#[derive(Clone, Copy)]
struct Avx2;

/// Made only by `run_avx512`.
#[derive(Clone, Copy)]
struct Avx512;

#[target_feature(enable = "avx2,popcnt")]
pub(super) fn run_avx2<T: Task>(task: T) -> T::Output {
    task.run(Avx2)
}

#[target_feature(enable = "avx2,avx512f,popcnt")]
pub(super) fn run_avx512<T: Task>(task: T) -> T::Output {
    task.run(Avx512)
}

/// From index `BYTE_LANES - count`, it has the bit that makes a shuffle give zero in every lane from `count` on.
static BEYOND: [u8; 2 * BYTE_LANES] = {
    let mut bytes = [0; 2 * BYTE_LANES];
    let mut index = BYTE_LANES;
    while index < bytes.len() {
        bytes[index] = 0x80;
        index += 1;
    }
    bytes
};

impl Lanes for Avx2 {
    const WIDTH: usize = 8;
    type Floats = __m256;
    type Mask = __m256;
    type Table = __m256i;

    intrinsics! {
        fn splat(value: f32) -> __m256 { _mm256_set1_ps(value) }
        fn load(values: &[f32]) -> __m256 { _mm256_loadu_ps(values[..8].as_ptr()) }
        fn add(a: __m256, b: __m256) -> __m256 { _mm256_add_ps(a, b) }
        fn subtract(a: __m256, b: __m256) -> __m256 { _mm256_sub_ps(a, b) }
        fn multiply(a: __m256, b: __m256) -> __m256 { _mm256_mul_ps(a, b) }
        fn divide(a: __m256, b: __m256) -> __m256 { _mm256_div_ps(a, b) }
        fn root(values: __m256) -> __m256 { _mm256_sqrt_ps(values) }
        fn min(a: __m256, b: __m256) -> __m256 { _mm256_min_ps(a, b) }
        fn max(a: __m256, b: __m256) -> __m256 { _mm256_max_ps(a, b) }
        fn less(a: __m256, b: __m256) -> __m256 { _mm256_cmp_ps::<_CMP_LT_OQ>(a, b) }
        fn at_most(a: __m256, b: __m256) -> __m256 { _mm256_cmp_ps::<_CMP_LE_OQ>(a, b) }
        fn and(a: __m256, b: __m256) -> __m256 { _mm256_and_ps(a, b) }
        fn xor(a: __m256, b: __m256) -> __m256 { _mm256_xor_ps(a, b) }
        fn select(mask: __m256, yes: __m256, no: __m256) -> __m256 { _mm256_blendv_ps(no, yes, mask) }
        fn bits(mask: __m256) -> u32 { _mm256_movemask_ps(mask).cast_unsigned() }

        fn least(values: __m256) -> f32 {
            let four = _mm_min_ps(_mm256_castps256_ps128(values), _mm256_extractf128_ps::<1>(values));
            let two = _mm_min_ps(four, _mm_movehl_ps(four, four));
            _mm_cvtss_f32(_mm_min_ss(two, _mm_movehdup_ps(two)))
        }

        fn table(values: [f32; 16]) -> __m256i {
            let most = _mm256_set1_ps(255.0);
            let low = _mm256_cvttps_epi32(_mm256_min_ps(_mm256_loadu_ps(values.as_ptr()), most));
            let high = _mm256_cvttps_epi32(_mm256_min_ps(_mm256_loadu_ps(values[8..].as_ptr()), most));
            let words = _mm256_packus_epi32(low, high);
            // Packing works within halves, which leaves the four groups of four values in these places.
            _mm256_permutevar8x32_epi32(_mm256_packus_epi16(words, words), _mm256_setr_epi32(0, 4, 1, 5, 0, 4, 1, 5))
        }

        fn add_looked_up(sums: &mut [u8; BYTE_LANES], codes: &[u8; BYTE_LANES], table: __m256i, count: usize) {
            let beyond = _mm256_loadu_si256(BEYOND[BYTE_LANES.saturating_sub(count)..][..BYTE_LANES].as_ptr().cast());
            let costs = _mm256_shuffle_epi8(table, _mm256_or_si256(_mm256_loadu_si256(codes.as_ptr().cast()), beyond));
            _mm256_storeu_si256(sums.as_mut_ptr().cast(), _mm256_adds_epu8(_mm256_loadu_si256(sums.as_ptr().cast()), costs));
        }

        fn bytes_below(bytes: &[u8; BYTE_LANES], limit: u8) -> u32 {
            let shortfall = _mm256_subs_epu8(_mm256_set1_epi8(limit.cast_signed()), _mm256_loadu_si256(bytes.as_ptr().cast()));
            !_mm256_movemask_epi8(_mm256_cmpeq_epi8(shortfall, _mm256_setzero_si256())).cast_unsigned()
        }
    }
}

impl Lanes for Avx512 {
    const WIDTH: usize = 16;
    type Floats = __m512;
    type Mask = __mmask16;
    type Table = __m256i;

    intrinsics! {
        fn splat(value: f32) -> __m512 { _mm512_set1_ps(value) }
        fn load(values: &[f32]) -> __m512 { _mm512_loadu_ps(values[..16].as_ptr()) }
        fn add(a: __m512, b: __m512) -> __m512 { _mm512_add_ps(a, b) }
        fn subtract(a: __m512, b: __m512) -> __m512 { _mm512_sub_ps(a, b) }
        fn multiply(a: __m512, b: __m512) -> __m512 { _mm512_mul_ps(a, b) }
        fn divide(a: __m512, b: __m512) -> __m512 { _mm512_div_ps(a, b) }
        fn root(values: __m512) -> __m512 { _mm512_sqrt_ps(values) }
        fn min(a: __m512, b: __m512) -> __m512 { _mm512_min_ps(a, b) }
        fn max(a: __m512, b: __m512) -> __m512 { _mm512_max_ps(a, b) }
        fn least(values: __m512) -> f32 { _mm512_reduce_min_ps(values) }
        fn less(a: __m512, b: __m512) -> __mmask16 { _mm512_cmp_ps_mask::<_CMP_LT_OQ>(a, b) }
        fn at_most(a: __m512, b: __m512) -> __mmask16 { _mm512_cmp_ps_mask::<_CMP_LE_OQ>(a, b) }
        fn and(a: __mmask16, b: __mmask16) -> __mmask16 { _mm512_kand(a, b) }
        fn xor(a: __mmask16, b: __mmask16) -> __mmask16 { _mm512_kxor(a, b) }
        fn select(mask: __mmask16, yes: __m512, no: __m512) -> __m512 { _mm512_mask_blend_ps(mask, no, yes) }
    }

    #[inline(always)]
    fn bits(self, mask: __mmask16) -> u32 {
        mask.into()
    }

    // A map's columns are seldom longer than 32 cells, so wider byte vectors would stay half empty.
    #[inline(always)]
    fn table(self, values: [f32; 16]) -> __m256i {
        Avx2.table(values)
    }

    #[inline(always)]
    fn add_looked_up(self, sums: &mut [u8; BYTE_LANES], codes: &[u8; BYTE_LANES], table: __m256i, count: usize) {
        Avx2.add_looked_up(sums, codes, table, count);
    }

    #[inline(always)]
    fn bytes_below(self, bytes: &[u8; BYTE_LANES], limit: u8) -> u32 {
        Avx2.bytes_below(bytes, limit)
    }
}
