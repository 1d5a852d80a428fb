//! Small pieces of arithmetic that the searches share.

/// A size or a coordinate, on a grid far finer than the job's tolerance.
pub type Length = i64;

pub fn common_divisor(a: Length, b: Length) -> Length {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

/// The least by which two sums of these values differ: their common divisor if they are whole numbers or short
/// decimals, or else a ten-millionth of `largest_sum`.
pub fn value_step(values: impl Iterator<Item = f64> + Clone, largest_sum: f64) -> f64 {
    let finest = (1e-7 * largest_sum).max(f64::MIN_POSITIVE);
    let divisor = |scale: f64| {
        let whole =
            |value: f64| (value < 1e15 && (value - value.round()).abs() <= 1e-13 * value).then_some(value.round());
        let divisor =
            values.clone().try_fold(0, |all, value| Some(common_divisor(all, whole(value * scale)? as Length)));
        divisor.map(|divisor| divisor as f64 / scale)
    };
    [1.0, 1e2, 1e4].into_iter().find_map(divisor).filter(|&step| step >= finest).unwrap_or(finest)
}

/// Spreads numbers evenly over all 64 bits (SplitMix64).
#[inline]
pub fn scatter(number: u64) -> u64 {
    let number = number.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let number = (number ^ (number >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let number = (number ^ (number >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    number ^ (number >> 31)
}
