use crate::Rotations;

/// Angles that differ by less, in degrees, are the same.
const SAME_ANGLE: f64 = 1e-7;

/// The rotations from `start` counter-clockwise over `sweep` degrees, of the part as drawn or of its mirror image.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TurnRange {
    pub start: f64,
    /// 0 for a single angle, 360 for all.
    pub sweep: f64,
    pub mirror: bool,
}

/// A set of orientations.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Turns(pub Vec<TurnRange>);

impl TurnRange {
    /// How far into the range an angle lies, in [0, 360) give or take rounding.
    fn offset_of(self, angle: f64) -> f64 {
        (angle - self.start + SAME_ANGLE).rem_euclid(360.0) - SAME_ANGLE
    }

    fn contains(self, angle: f64, mirror: bool) -> bool {
        self.mirror == mirror && self.offset_of(angle) <= self.sweep + SAME_ANGLE
    }

    /// What is left of `other` when it starts inside this range.
    fn clip(self, other: Self) -> Option<Self> {
        let room = if self.sweep >= 360.0 { 360.0 } else { (self.sweep - self.offset_of(other.start)).max(0.0) };
        self.contains(other.start, other.mirror).then_some(Self { sweep: other.sweep.min(room), ..other })
    }
}

impl Turns {
    pub(crate) fn new(rotations: &Rotations, may_mirror: bool) -> Self {
        let ranges = |mirror| match rotations {
            Rotations::Any => vec![TurnRange { start: 0.0, sweep: 360.0, mirror }],
            Rotations::Listed(angles) => angles.iter().map(|&start| TurnRange { start, sweep: 0.0, mirror }).collect(),
        };
        Self([false].into_iter().chain(may_mirror.then_some(true)).flat_map(ranges).collect())
    }

    pub fn contains(&self, angle: f64, mirror: bool) -> bool {
        self.0.iter().any(|range| range.contains(angle, mirror))
    }

    /// Whether it holds a whole range of angles.
    pub fn has_leeway(&self) -> bool {
        self.0.iter().any(|range| range.sweep > 0.0)
    }

    /// The degrees by which an orientation can turn back, as a negative number, and on, without leaving the set.
    pub fn leeway(&self, angle: f64, mirror: bool) -> [f64; 2] {
        self.0.iter().filter(|range| range.contains(angle, mirror)).fold([0.0; 2], |[back, on], range| {
            let offset = range.offset_of(angle).clamp(0.0, range.sweep);
            if range.sweep >= 360.0 { [-360.0, 360.0] } else { [back.min(-offset), on.max(range.sweep - offset)] }
        })
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let mut ranges = Vec::new();
        for (own, &theirs) in self.0.iter().flat_map(|&own| other.0.iter().map(move |theirs| (own, theirs))) {
            let same_start = own.offset_of(theirs.start).abs() <= SAME_ANGLE;
            let first = if own.sweep < 360.0 || same_start { theirs.clip(own) } else { None };
            let second = if theirs.sweep < 360.0 || own.sweep >= 360.0 { own.clip(theirs) } else { None };
            ranges.extend(first.into_iter().chain(second.filter(|_| !same_start)));
        }
        Self(ranges)
    }

    /// Angles in [0, 360) with their mirror flags, each once: every single angle, the multiples of `360 / steps` in
    /// each range, and the middle and both ends of a range that is not the full circle.
    pub fn sampled(&self, steps: u32) -> Vec<(f64, bool)> {
        let mut samples: Vec<(f64, bool)> = Vec::new();
        for range in &self.0 {
            let own = [0.5, 0.0, 1.0].map(|share| range.start + share * range.sweep);
            let own = own.into_iter().filter(|_| range.sweep < 360.0);
            let even = (0..steps).map(|step| f64::from(step) * 360.0 / f64::from(steps));
            for angle in own.chain(even.filter(|&angle| range.contains(angle, range.mirror))) {
                let single = TurnRange { start: angle.rem_euclid(360.0), sweep: 0.0, mirror: range.mirror };
                if !samples.iter().any(|&(angle, mirror)| single.contains(angle, mirror)) {
                    samples.push((single.start, single.mirror));
                }
            }
        }
        samples
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn turns(start: f64, sweep: f64) -> Turns {
        Turns(vec![TurnRange { start, sweep, mirror: false }])
    }

    #[test]
    fn an_intersection_holds_what_both_hold() {
        let starts = [-20.0, 0.0, 30.0, 350.0];
        let all: Vec<Turns> = starts
            .iter()
            .flat_map(|&start| [0.0, 20.0, 200.0, 350.0, 360.0].map(|sweep| turns(start, sweep)))
            .collect();
        for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
            for angle in (0..72).map(|step| f64::from(step) * 5.0) {
                let expected = a.contains(angle, false) && b.contains(angle, false);
                assert_eq!(a.intersection(b).contains(angle, false), expected, "{a:?} and {b:?} at {angle}");
            }
        }
    }

    #[test]
    fn samples_cover_a_narrow_range_and_the_full_circle() {
        assert_eq!(turns(-3.0, 6.0).sampled(4), [(0.0, false), (357.0, false), (3.0, false)]);
        assert_eq!(turns(10.0, 360.0).sampled(2), [(0.0, false), (180.0, false)]);
    }
}
