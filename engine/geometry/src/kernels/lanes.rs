//! The operations that kernels are written in, and their portable form.

use super::BYTE_LANES;
use std::array::from_fn;

/// An instruction set. Holding a value of the type proves that the processor has it.
pub(crate) trait Lanes: Copy {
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
    fn divide(self, a: Self::Floats, b: Self::Floats) -> Self::Floats;
    fn root(self, values: Self::Floats) -> Self::Floats;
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

/// Methods of [`Lanes`] whose bodies call intrinsics.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! intrinsics {
    ($(fn $name:ident($($argument:ident: $type:ty),*) $(-> $output:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) $(-> $output)? {
            // SAFETY: `self` proves that the processor has the instructions, and every load and store goes through a
            // reference or a checked slice of the vector's size.
            unsafe { $body }
        }
    )*};
}
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(super) use intrinsics;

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
        divide(Floats) -> Floats = |a, b| a / b;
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
    fn root(self, values: Self::Floats) -> Self::Floats {
        values.map(f32::sqrt)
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

#[cfg(test)]
mod tests {
    use super::super::{Kernel, Task};
    use super::*;
    use proptest::prelude::*;

    /// Compares each operation of an instruction set with plain arithmetic.
    #[derive(Clone, Copy, Debug)]
    struct Operands {
        a: [f32; 16],
        b: [f32; 16],
        sums: [u8; BYTE_LANES],
        codes: [u8; BYTE_LANES],
        count: usize,
        limit: u8,
    }

    impl Task for Operands {
        type Output = ();

        #[inline(always)]
        fn run<L: Lanes>(self, lanes: L) {
            let a = lanes.load(&self.a);
            let b = lanes.load(&self.b);
            let assert_mask = |mask: L::Mask, plain: fn(f32, f32) -> bool| {
                let holding = (0..L::WIDTH).filter(|&lane| plain(self.a[lane], self.b[lane]));
                assert_eq!(lanes.bits(mask), holding.map(|lane| 1 << lane).sum::<u32>());
            };
            assert_mask(lanes.less(a, b), |a, b| a < b);
            assert_mask(lanes.xor(lanes.less(a, b), lanes.at_most(a, b)), |a, b| a == b);

            let assert_floats = |found: L::Floats, plain: fn(f32, f32) -> f32| {
                let expected: [f32; 16] = from_fn(|lane| plain(self.a[lane], self.b[lane]));
                let numbers = (0..L::WIDTH).filter(|&lane| !expected[lane].is_nan());
                let expected = lanes.load(&expected);
                let equal = lanes.and(lanes.at_most(found, expected), lanes.at_most(expected, found));
                assert_eq!(lanes.bits(equal), numbers.map(|lane| 1 << lane).sum::<u32>());
            };
            assert_floats(lanes.subtract(lanes.multiply(a, b), a), |a, b| a * b - a);
            assert_floats(lanes.add(a, lanes.splat(0.1)), |a, _| a + 0.1);
            assert_floats(lanes.min(a, b), |a, b| if a < b { a } else { b });
            assert_floats(lanes.max(a, b), |a, b| if a > b { a } else { b });
            assert_floats(lanes.select(lanes.less(a, b), b, a), |a, b| if a < b { b } else { a });

            let costs = self.a.map(|value| value.abs().min(1e30));
            assert_eq!(lanes.least(lanes.load(&costs)), costs[..L::WIDTH].iter().copied().fold(f32::MAX, f32::min));
            let mut sums = self.sums;
            lanes.add_looked_up(&mut sums, &self.codes, lanes.table(costs), self.count);
            let cost = |lane: usize| if lane < self.count { costs[usize::from(self.codes[lane])] as u8 } else { 0 };
            assert_eq!(sums, from_fn(|lane| self.sums[lane].saturating_add(cost(lane))));
            let below = (0..BYTE_LANES).filter(|&lane| sums[lane] < self.limit);
            assert_eq!(lanes.bytes_below(&sums, self.limit), below.map(|lane| 1 << lane).sum::<u32>());
        }
    }

    fn floats() -> impl Strategy<Value = [f32; 16]> {
        prop::array::uniform(prop_oneof![-300_f32..300.0, prop::sample::select(&[0.0, 1.0, f32::INFINITY, f32::NAN])])
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: prop::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn every_instruction_set_computes_as_plain_arithmetic_does(
            a in floats(),
            b in floats(),
            sums: [u8; BYTE_LANES],
            codes in prop::array::uniform(0..16_u8),
            count in 0..2 * BYTE_LANES,
            limit: u8,
        ) {
            for kernel in Kernel::available() {
                kernel.run(Operands { a, b, sums, codes, count, limit });
            }
        }
    }
}
