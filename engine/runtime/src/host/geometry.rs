use super::convert::{self, Convert};
use super::{between, finite, in_range};
use crate::boundary::Caller;
use marquetry_geometry::{self as geometry, IndexedShape, Shape};
use marquetry_sdk::abi::Handle;
use marquetry_sdk::{Bounds, Error, Point, Pose, Result};

/// How far a polygon strays from the arc it stands for, as a share of the radius.
const ARC_TOLERANCE: f64 = 2e-3;

pub(super) fn shape(caller: &Caller, handle: Handle) -> Result<Shape> {
    measure(caller, handle, Shape::clone)
}

fn measure<T>(caller: &Caller, shape: Handle, measure: impl FnOnce(&Shape) -> T) -> Result<T> {
    caller.session.objects.read(shape, |shape| Ok(measure(shape)))
}

fn derive(caller: &Caller, shape: Handle, derive: impl FnOnce(&Shape) -> Shape) -> Result<Handle> {
    caller.session.objects.add(measure(caller, shape, derive)?)
}

fn combine(caller: &Caller, first: Handle, second: Handle, combine: fn(&Shape, &Shape) -> Shape) -> Result<Handle> {
    measure(caller, second, |second| derive(caller, first, |first| combine(first, second)))?
}

pub fn polygon(caller: &Caller, points: &[Point]) -> Result<Handle> {
    let ring = points.iter().copied().map(convert::point).collect::<Result<Vec<_>>>()?;
    if let Some((point, ..)) = geometry::self_crossing(&ring) {
        return Err(Error::new(format_args!("the outline crosses itself at {point}")));
    }
    caller.session.objects.add(Shape::new(ring, []))
}

pub fn rectangle(caller: &Caller, Bounds { left, bottom, right, top }: Bounds) -> Result<Handle> {
    finite([left, bottom, right, top])?;
    caller.session.objects.add(Shape::rectangle(geometry::Bounds::new(left, bottom, right, top)))
}

pub fn circle(caller: &Caller, centre: Point, diameter: f64) -> Result<Handle> {
    let radius = between("the diameter", diameter, 1e-12, 1e12)? / 2.0;
    caller
        .session
        .objects
        .add(Shape::circle(radius, radius * ARC_TOLERANCE).shifted(convert::point(centre)?.to_vector()))
}

pub fn area(caller: &Caller, shape: Handle) -> Result<f64> {
    measure(caller, shape, |shape| shape.area() + 0.0)
}

pub fn perimeter(caller: &Caller, shape: Handle) -> Result<f64> {
    measure(caller, shape, Shape::perimeter)
}

pub fn bounds(caller: &Caller, shape: Handle) -> Result<Bounds> {
    measure(caller, shape, |shape| if shape.is_empty() { Bounds::default() } else { shape.bounds().convert() })
}

pub fn centroid(caller: &Caller, shape: Handle) -> Result<Point> {
    measure(caller, shape, |shape| if shape.is_empty() { Point::default() } else { shape.centroid().convert() })
}

pub fn hull(caller: &Caller, shape: Handle) -> Result<Handle> {
    derive(caller, shape, Shape::hull)
}

pub fn ring_count(caller: &Caller, shape: Handle) -> Result<usize> {
    measure(caller, shape, |shape| shape.rings().len())
}

pub fn ring(caller: &Caller, shape: Handle, index: usize) -> Result<Vec<Point>> {
    caller.session.objects.read(shape, |shape: &Shape| {
        Ok(shape.rings()[in_range("ring", index, shape.rings().len())?].iter().map(|point| point.convert()).collect())
    })
}

pub fn offset(caller: &Caller, shape: Handle, distance: f64) -> Result<Handle> {
    finite([distance])?;
    derive(caller, shape, |shape| shape.offset(distance, distance.abs() * 5.0 * ARC_TOLERANCE))
}

pub fn simplified_outward(caller: &Caller, shape: Handle, share: f64) -> Result<Handle> {
    between("the share", share, 0.0, 1.0)?;
    derive(caller, shape, |shape| shape.simplified_outward(share * shape.area(), f64::INFINITY))
}

pub fn simplified_inward(caller: &Caller, shape: Handle, share: f64) -> Result<Handle> {
    between("the share", share, 0.0, 1.0)?;
    derive(caller, shape, |shape| shape.simplified_inward(share * shape.area()))
}

pub fn union(caller: &Caller, shape: Handle, other: Handle) -> Result<Handle> {
    combine(caller, shape, other, Shape::union)
}

pub fn intersection(caller: &Caller, shape: Handle, other: Handle) -> Result<Handle> {
    combine(caller, shape, other, Shape::intersection)
}

pub fn difference(caller: &Caller, shape: Handle, other: Handle) -> Result<Handle> {
    combine(caller, shape, other, Shape::difference)
}

pub fn moved(caller: &Caller, shape: Handle, pose: Pose) -> Result<Handle> {
    let transform = convert::pose(pose)?.transform();
    derive(caller, shape, |shape| shape.transformed(transform))
}

pub fn contains(caller: &Caller, shape: Handle, point: Point) -> Result<bool> {
    let point = convert::point(point)?;
    measure(caller, shape, |shape| shape.contains(point))
}

pub fn distance(caller: &Caller, shape: Handle, other: Handle) -> Result<f64> {
    Ok(measure(caller, shape, IndexedShape::new)?.distance(&measure(caller, other, IndexedShape::new)?))
}

pub fn distance_to_boundary(caller: &Caller, shape: Handle, point: Point) -> Result<f64> {
    let point = convert::point(point)?;
    measure(caller, shape, |shape| shape.distance_to_boundary(point))
}

pub fn no_fit(caller: &Caller, shape: Handle, moving: Handle) -> Result<Handle> {
    combine(caller, shape, moving, Shape::no_fit)
}

pub fn inner_fit(caller: &Caller, shape: Handle, moving: Handle) -> Result<Handle> {
    combine(caller, shape, moving, Shape::inner_fit)
}

pub fn enclosed(caller: &Caller, points: &[Point]) -> Result<Handle> {
    let ring = points.iter().copied().map(convert::point).collect::<Result<Vec<_>>>()?;
    caller.session.objects.add(Shape::from_even_odd(&[ring]))
}
