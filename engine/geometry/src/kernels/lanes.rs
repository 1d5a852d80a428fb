//! The operations that kernels are written in, and their portable form.

use super::BYTE_LANES;
use std::array::from_fn;

/// An instruction set. Holding a value of the type proves that the processor has it.
pub(super) trait Lanes: Copy {
    const WIDTH: usize;
    type Floats: Copy;
    type Mask: Copy;
    type Table: Copy;

    fn splat(self, value: f32) -> Self::Floats;
    /// The first `WIDTH` values.
    fn load(self, values: &[f32]) -> Self::Floats;
    fn add(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn subtract(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn multiply(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn min(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn max(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn least(self, values: Self::Floats) -> f32;
    fn less(self, a: Self::Floats, b: Self::Floats) -> Self::Mask;
    fn at_most(self, a: Self::Floats, b: Self::Floats) -> Self::Mask;
    fn and(self, a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn xor(self, a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn select(self, mask: Self::Mask, yes: Self::Floats, no: Self::Floats) -> Self::Floats;
    fn bits(self, mask: Self::Mask) -> u32;

    /// Sixteen values that are not negative, cut down to bytes.
    fn table(self, values: [f32; 16]) -> Self::Table;
    /// Adds `table[code]` to each of the first `count` sums, saturating. Codes are below 16.
    fn add_looked_up(self, sums: &mut [u8; BYTE_LANES], codes: &[u8; BYTE_LANES], table: Self::Table, count: usize);
    /// A bit for each byte that is below `limit`.
    fn bytes_below(self, bytes: &[u8; BYTE_LANES], limit: u8) -> u32;
}

/// Plain arrays, which the compiler vectorises as far as the baseline processor allows.
#[derive(Clone, Copy)]
pub(super) struct Portable<const WIDTH: usize>;

macro_rules! lanewise {
    ($($name:ident($type:ident) -> $output:ident = |$a:ident, $b:ident| $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, a: Self::$type, b: Self::$type) -> Self::$output {
            from_fn(|lane| {
                let ($a, $b) = (a[lane], b[lane]);
                $body
            })
        }
    )*};
}

impl<const WIDTH: usize> Lanes for Portable<WIDTH> {
    const WIDTH: usize = WIDTH;
    type Floats = [f32; WIDTH];
    type Mask = [i32; WIDTH];
    type Table = [u8; 16];

    lanewise! {
        add(Floats) -> Floats = |a, b| a + b;
        subtract(Floats) -> Floats = |a, b| a - b;
        multiply(Floats) -> Floats = |a, b| a * b;
        min(Floats) -> Floats = |a, b| if a < b { a } else { b };
        max(Floats) -> Floats = |a, b| if a > b { a } else { b };
        less(Floats) -> Mask = |a, b| -i32::from(a < b);
        at_most(Floats) -> Mask = |a, b| -i32::from(a <= b);
        and(Mask) -> Mask = |a, b| a & b;
        xor(Mask) -> Mask = |a, b| a ^ b;
    }

    #[inline(always)]
    fn splat(self, value: f32) -> Self::Floats {
        [value; WIDTH]
    }

    #[inline(always)]
    fn load(self, values: &[f32]) -> Self::Floats {
        let values = &values[..WIDTH];
        from_fn(|lane| values[lane])
    }

    #[inline(always)]
    fn least(self, values: Self::Floats) -> f32 {
        values.into_iter().fold(f32::INFINITY, |a, b| if a < b { a } else { b })
    }

    #[inline(always)]
    fn select(self, mask: Self::Mask, yes: Self::Floats, no: Self::Floats) -> Self::Floats {
        from_fn(|lane| if mask[lane] < 0 { yes[lane] } else { no[lane] })
    }

    #[inline(always)]
    fn bits(self, mask: Self::Mask) -> u32 {
        (0..WIDTH).fold(0, |bits, lane| bits | (mask[lane].cast_unsigned() & 1 << lane))
    }

    #[inline(always)]
    fn table(self, values: [f32; 16]) -> [u8; 16] {
        values.map(|value| value as u8)
    }

    #[inline(always)]
    fn add_looked_up(self, sums: &mut [u8; BYTE_LANES], codes: &[u8; BYTE_LANES], table: [u8; 16], count: usize) {
        for (sum, code) in sums.iter_mut().zip(codes).take(count) {
            *sum = sum.saturating_add(table[usize::from(code & 15)]);
        }
    }

    #[inline(always)]
    fn bytes_below(self, bytes: &[u8; BYTE_LANES], limit: u8) -> u32 {
        (0..BYTE_LANES).fold(0, |bits, lane| bits | u32::from(bytes[lane] < limit) << lane)
    }
}
