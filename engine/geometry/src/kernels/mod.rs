//! The vector kernels. Each is written once, over the [`lanes`] traits, and compiled for every instruction set.
//!
//! None uses fused multiply-add, so all of them round alike.
#![allow(unsafe_code)]

mod boxes;
mod corners;
mod edges;
mod lanes;
#[cfg(target_arch = "aarch64")]
mod neon;
mod survey;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use boxes::BoxList;
pub(crate) use corners::{Corners, MOST_LINES};
pub(crate) use edges::EdgeList;
pub(crate) use lanes::Lanes;
pub(crate) use survey::{BYTE_LANES, Patch, bands_below};

use std::sync::LazyLock;

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(Set);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Set {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "aarch64")]
    Neon,
}

impl Kernel {
    /// From the slowest to the fastest.
    pub fn available() -> Vec<Self> {
        let mut sets = vec![Set::Portable];
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") {
            sets.push(Set::Avx2);
            sets.extend(is_x86_feature_detected!("avx512f").then_some(Set::Avx512));
        }
        #[cfg(target_arch = "aarch64")]
        sets.extend(std::arch::is_aarch64_feature_detected!("neon").then_some(Set::Neon));
        sets.into_iter().map(Self).collect()
    }

    pub fn fastest() -> Self {
        static FASTEST: LazyLock<Kernel> = LazyLock::new(|| Kernel::available().pop().unwrap_or(Kernel(Set::Portable)));
        *FASTEST
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Set::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => "avx2",
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => "avx512",
            #[cfg(target_arch = "aarch64")]
            Set::Neon => "neon",
        }
    }

    /// How many `f32` it takes at a time.
    fn width(self) -> usize {
        #[cfg(target_arch = "x86_64")]
        if self.0 == Set::Avx512 {
            return 16;
        }
        8
    }

    #[inline]
    pub(crate) fn run<T: Task>(self, task: T) -> T::Output {
        match self.0 {
            Set::Portable => task.run(lanes::Portable::<8>),
            // SAFETY: a `Kernel` only ever holds a set that `available` has detected.
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => unsafe { x86::run_avx2(task) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => unsafe { x86::run_avx512(task) },
            // SAFETY: as above.
            #[cfg(target_arch = "aarch64")]
            Set::Neon => unsafe { neon::run_neon(task) },
        }
    }
}

/// A kernel with its arguments. `run` must be `#[inline(always)]`, to be compiled with the caller's instruction set.
pub(crate) trait Task {
    type Output;

    fn run<L: lanes::Lanes>(self, lanes: L) -> Self::Output;
}

/// Asks for the first few cache lines, from where the processor reads ahead by itself.
#[inline(always)]
pub(crate) fn prefetch(bytes: &[u8]) {
    for _line in bytes.iter().step_by(64).take(8) {
        // SAFETY: every x86-64 processor has the instruction, and it reads nothing.
        #[cfg(target_arch = "x86_64")]
        unsafe {
            std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(std::ptr::from_ref(_line).cast());
        }
    }
}

const LANE_NUMBERS: [f32; 16] = [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];

/// The positions of the set bits, lowest first.
#[inline(always)]
fn set_bits(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
