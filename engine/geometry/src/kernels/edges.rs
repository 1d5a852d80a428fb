//! Whether a point is inside a polygon, and which edge is nearest.

use super::lanes::Lanes;
use super::{Kernel, LANE_NUMBERS, Task, set_bits};
use crate::{Bounds, Point, Segment};

/// A block has a row for each of: start x, start y, end y, run x, run y, and one over the squared length.
const ROWS: usize = 6;
/// With more edges than this, blocks get boxes by which most of them are skipped.
const MOST_WITHOUT_BOXES: usize = 56;
/// Where the edges that fill up a block lie. Its square is still finite.
const FAR: f32 = 1e15;

/// Edges in `f32`, in blocks of one vector's width.
#[derive(Clone, Debug)]
pub(crate) struct EdgeList {
    kernel: Kernel,
    /// The blocks, then their boxes, in groups of four rows: left, bottom, right, top.
    values: Box<[f32]>,
    boxes_start: usize,
}

impl EdgeList {
    /// A `None` takes up an index, but is never found. Coordinates should be of the order of 1.
    pub fn new(kernel: Kernel, edges: &[Option<Segment>]) -> Self {
        Self::with_width(kernel, kernel.width(), edges)
    }

    fn with_width(kernel: Kernel, width: usize, edges: &[Option<Segment>]) -> Self {
        let mut values = Vec::with_capacity((edges.len() + width) * (ROWS + 1));
        for block in edges.chunks(width) {
            let start = values.len();
            values.extend(
                [FAR, FAR, FAR, 0.0, 0.0, 0.0].into_iter().flat_map(|filler| std::iter::repeat_n(filler, width)),
            );
            for (lane, edge) in block.iter().enumerate().filter_map(|(lane, edge)| Some((lane, (*edge)?))) {
                // The run joins the rounded ends. Otherwise a nearly level edge could seem to cross a ray far from itself.
                let [from, to] =
                    [edge.from, edge.to].map(|end| Point::new((end.x as f32).into(), (end.y as f32).into()));
                let edge = Segment::new(from, to);
                let (run, inverse) = (edge.run(), edge.run().length_squared().max(1e-30).recip());
                for (row, value) in [edge.from.x, edge.from.y, edge.to.y, run.x, run.y, inverse].into_iter().enumerate()
                {
                    values[start + row * width + lane] = value as f32;
                }
            }
        }
        let boxes_start = values.len();
        for group in edges.chunks(width * width).filter(|_| edges.len() > MOST_WITHOUT_BOXES) {
            let start = values.len();
            values.resize(start + 4 * width, FAR);
            for (lane, block) in group.chunks(width).enumerate() {
                let Bounds { min, max } =
                    block.iter().flatten().fold(Bounds::EMPTY, |all, edge| all.union(edge.bounds()));
                for (row, value) in [min.x, min.y, max.x, max.y].into_iter().enumerate() {
                    values[start + row * width + lane] = (value as f32).clamp(-FAR, FAR);
                }
            }
        }
        Self { kernel, values: values.into(), boxes_start }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.values)
    }

    /// Whether the point is inside, and the index of the nearest edge. For a point outside, only if `always`.
    #[inline]
    pub fn locate(&self, point: Point, always: bool) -> Option<(bool, usize)> {
        self.kernel.run(Locate { list: self, x: point.x as f32, y: point.y as f32, always })
    }

    /// `lanes` must be those of the list's kernel, here and in [`EdgeList::nearest`].
    #[inline(always)]
    pub fn contains<L: Lanes>(&self, lanes: L, point: [f32; 2]) -> bool {
        let (blocks, boxes) = self.values.split_at(self.boxes_start);
        let probe = Probe::new(lanes, point);
        let mut crossings = lanes.less(probe.x, probe.x);
        if boxes.is_empty() {
            for block in blocks.chunks_exact(ROWS * L::WIDTH) {
                crossings = lanes.xor(crossings, probe.crossings(block));
            }
        }
        for (group, sides) in boxes.chunks_exact(4 * L::WIDTH).enumerate() {
            for lane in set_bits(probe.boxes_on_ray(sides)) {
                crossings = lanes.xor(crossings, probe.crossings(block_at::<L>(blocks, group * L::WIDTH + lane)));
            }
        }
        lanes.bits(crossings).count_ones() % 2 == 1
    }

    /// The index of the nearest edge.
    #[inline(always)]
    pub fn nearest<L: Lanes>(&self, lanes: L, point: [f32; 2]) -> usize {
        let (blocks, boxes) = self.values.split_at(self.boxes_start);
        let mut probe = Probe::new(lanes, point);
        if boxes.is_empty() {
            for (index, block) in blocks.chunks_exact(ROWS * L::WIDTH).enumerate() {
                probe.approach(block, index);
            }
        } else {
            probe.approach_through_boxes(blocks, boxes);
        }
        probe.nearest()
    }
}

struct Locate<'a> {
    list: &'a EdgeList,
    x: f32,
    y: f32,
    always: bool,
}

impl Task for Locate<'_> {
    type Output = Option<(bool, usize)>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let point = [self.x, self.y];
        let inside = self.list.contains(lanes, point);
        (inside || self.always).then(
            #[inline(always)]
            || (inside, self.list.nearest(lanes, point)),
        )
    }
}

#[inline(always)]
fn block_at<L: Lanes>(blocks: &[f32], index: usize) -> &[f32] {
    &blocks[index * ROWS * L::WIDTH..][..ROWS * L::WIDTH]
}

/// The point in every lane, and per lane the least squared distance so far with the block that it was found in.
struct Probe<L: Lanes> {
    lanes: L,
    x: L::Floats,
    y: L::Floats,
    least: L::Floats,
    block: L::Floats,
}

impl<L: Lanes> Probe<L> {
    #[inline(always)]
    fn new(lanes: L, [x, y]: [f32; 2]) -> Self {
        Self { lanes, x: lanes.splat(x), y: lanes.splat(y), least: lanes.splat(f32::MAX), block: lanes.splat(0.0) }
    }

    #[inline(always)]
    fn row(&self, rows: &[f32], index: usize) -> L::Floats {
        self.lanes.load(&rows[index * L::WIDTH..])
    }

    #[inline(always)]
    fn dot(&self, a: [L::Floats; 2], b: [L::Floats; 2]) -> L::Floats {
        self.lanes.add(self.lanes.multiply(a[0], b[0]), self.lanes.multiply(a[1], b[1]))
    }

    #[inline(always)]
    fn offset_from_start(&self, block: &[f32]) -> [L::Floats; 2] {
        [self.lanes.subtract(self.x, self.row(block, 0)), self.lanes.subtract(self.y, self.row(block, 1))]
    }

    /// The edges that a ray towards +x passes through.
    #[inline(always)]
    fn crossings(&self, block: &[f32]) -> L::Mask {
        let (lanes, [x, y]) = (self.lanes, self.offset_from_start(block));
        let (starts_above, ends_above) =
            (lanes.less(self.y, self.row(block, 1)), lanes.less(self.y, self.row(block, 2)));
        let on_left = lanes.less(lanes.multiply(self.row(block, 4), x), lanes.multiply(self.row(block, 3), y));
        lanes.and(lanes.xor(starts_above, ends_above), lanes.xor(on_left, starts_above))
    }

    #[inline(always)]
    fn boxes_on_ray(&self, sides: &[f32]) -> u32 {
        let lanes = self.lanes;
        let level = lanes.and(lanes.at_most(self.row(sides, 1), self.y), lanes.less(self.y, self.row(sides, 3)));
        lanes.bits(lanes.and(level, lanes.at_most(self.x, self.row(sides, 2))))
    }

    #[inline(always)]
    fn approach(&mut self, block: &[f32], index: usize) {
        let (lanes, offset, run) =
            (self.lanes, self.offset_from_start(block), [self.row(block, 3), self.row(block, 4)]);
        let along = lanes.multiply(self.dot(offset, run), self.row(block, 5));
        let along = lanes.min(lanes.max(along, lanes.splat(0.0)), lanes.splat(1.0));
        let gap = [
            lanes.subtract(offset[0], lanes.multiply(along, run[0])),
            lanes.subtract(offset[1], lanes.multiply(along, run[1])),
        ];
        self.keep_if_nearer(self.dot(gap, gap), index);
    }

    #[inline(always)]
    fn keep_if_nearer(&mut self, square: L::Floats, index: usize) {
        self.block =
            self.lanes.select(self.lanes.less(square, self.least), self.lanes.splat(index as i32 as f32), self.block);
        self.least = self.lanes.min(square, self.least);
    }

    #[inline(always)]
    fn box_squares(&self, sides: &[f32]) -> L::Floats {
        let lanes = self.lanes;
        let x = lanes.subtract(self.x, lanes.max(lanes.min(self.x, self.row(sides, 2)), self.row(sides, 0)));
        let y = lanes.subtract(self.y, lanes.max(lanes.min(self.y, self.row(sides, 3)), self.row(sides, 1)));
        self.dot([x, y], [x, y])
    }

    /// The block with the nearest box gives a distance that rules out most others.
    #[inline(always)]
    fn approach_through_boxes(&mut self, blocks: &[f32], boxes: &[f32]) {
        let lanes = self.lanes;
        let mut over_boxes = Probe { ..*self };
        for (group, sides) in boxes.chunks_exact(4 * L::WIDTH).enumerate() {
            over_boxes.keep_if_nearer(self.box_squares(sides), group);
        }
        let first = over_boxes.nearest();
        self.approach(block_at::<L>(blocks, first), first);
        let reach = lanes.splat(lanes.least(self.least));
        for (group, sides) in boxes.chunks_exact(4 * L::WIDTH).enumerate() {
            for lane in set_bits(lanes.bits(lanes.less(self.box_squares(sides), reach))) {
                let index = group * L::WIDTH + lane;
                self.approach(block_at::<L>(blocks, index), index);
            }
        }
    }

    #[inline(always)]
    fn nearest(&self) -> usize {
        let lanes = self.lanes;
        let nearest = lanes.at_most(self.least, lanes.splat(lanes.least(self.least)));
        let index = lanes.add(lanes.multiply(self.block, lanes.splat(L::WIDTH as f32)), lanes.load(&LANE_NUMBERS));
        lanes.least(lanes.select(nearest, index, lanes.splat(f32::MAX))) as u32 as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Shape;
    use crate::kernels::lanes::Portable;

    /// Runs the 16-lane layout, which AVX-512 uses, on any processor.
    #[test]
    fn sixteen_lanes_agree_with_plain_arithmetic() {
        for tolerance in [0.05, 1e-5] {
            let shape = Shape::circle(1.0, tolerance);
            let edges: Vec<_> = shape.edges().map(Some).collect();
            let list = EdgeList::with_width(Kernel::fastest(), 16, &edges);
            for point in (0..400).map(|n| Point::new(f64::from(n % 20) * 0.131 - 1.3, f64::from(n / 20) * 0.127 - 1.2))
            {
                let task = Locate { list: &list, x: point.x as f32, y: point.y as f32, always: true };
                let (inside, index) = task.run(Portable::<16>).unwrap();
                assert_eq!(inside, shape.contains(point));
                let distance = edges[index].unwrap().nearest(point).distance(point);
                assert!((distance - shape.distance_to_boundary(point)).abs() < 1e-6);
            }
        }
    }
}
