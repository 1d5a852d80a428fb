//! Which of many boxes meet a window.

use super::lanes::Lanes;
use super::{Kernel, Task, set_bits};

/// Boxes per group: the widest vector.
const GROUP: usize = 16;

/// Boxes as left, bottom, right and top, each under a number.
#[derive(Clone, Debug, Default)]
pub(crate) struct BoxList {
    /// Unused places hold NaN, which meets nothing.
    groups: Vec<[[f32; GROUP]; 4]>,
    numbers: Vec<u32>,
}

impl BoxList {
    /// Adds a box, or replaces the one with that number.
    pub fn set(&mut self, number: u32, sides: [f32; 4]) {
        let place = self.place_of(number).unwrap_or_else(|| {
            self.numbers.push(number);
            self.groups.resize(self.numbers.len().div_ceil(GROUP), [[f32::NAN; GROUP]; 4]);
            self.numbers.len() - 1
        });
        self.write(place, sides);
    }

    pub fn remove(&mut self, number: u32) {
        let Some(place) = self.place_of(number) else { return };
        let last = self.numbers.len() - 1;
        self.write(place, self.groups[last / GROUP].map(|side| side[last % GROUP]));
        self.write(last, [f32::NAN; 4]);
        self.numbers.swap_remove(place);
        self.groups.truncate(last.div_ceil(GROUP));
    }

    /// Appends the numbers of the boxes that meet the window and whose left and bottom are at least `floor`.
    #[inline]
    pub fn meeting(&self, kernel: Kernel, window: [f32; 4], floor: [f32; 2], found: &mut Vec<u32>) {
        kernel.run(Meeting { list: self, window, floor, found });
    }

    fn place_of(&self, number: u32) -> Option<usize> {
        // Numbers that were added in order, and never removed, are at their own index.
        let in_order = self.numbers.get(number as usize) == Some(&number);
        if in_order { Some(number as usize) } else { self.numbers.iter().position(|&other| other == number) }
    }

    fn write(&mut self, place: usize, sides: [f32; 4]) {
        (0..4).for_each(|side| self.groups[place / GROUP][side][place % GROUP] = sides[side]);
    }
}

struct Meeting<'a> {
    list: &'a BoxList,
    window: [f32; 4],
    floor: [f32; 2],
    found: &'a mut Vec<u32>,
}

impl Task for Meeting<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        // Two groups share one word of hits, which halves the unpredictable branches.
        for (pair, groups) in self.list.groups.chunks(2).enumerate() {
            let mut hits = 0;
            for (index, group) in groups.iter().enumerate() {
                for first in (0..GROUP).step_by(L::WIDTH) {
                    let mut meets = u32::MAX;
                    for axis in 0..2 {
                        let (low, high) = (lanes.load(&group[axis][first..]), lanes.load(&group[axis + 2][first..]));
                        let reaches = lanes.at_most(lanes.splat(self.window[axis]), high);
                        let begins = lanes.at_most(low, lanes.splat(self.window[axis + 2]));
                        meets &= lanes.bits(
                            lanes.and(lanes.and(reaches, begins), lanes.at_most(lanes.splat(self.floor[axis]), low)),
                        );
                    }
                    hits |= meets << (index * GROUP + first);
                }
            }
            for lane in set_bits(hits) {
                self.found.push(self.list.numbers[pair * 2 * GROUP + lane]);
            }
        }
    }
}
