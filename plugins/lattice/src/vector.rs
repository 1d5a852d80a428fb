use marquetry_sdk::{Point, Result, Shape};
use std::ops::{Add, Mul, Neg, Sub};

/// A shift in the plane.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vector {
    pub x: f64,
    pub y: f64,
}

pub type Edge = [Vector; 2];

/// The edges of all rings, each ring's in order.
pub fn edges(shape: &Shape) -> Result<Vec<Edge>> {
    let mut edges = Vec::new();
    for index in 0..shape.ring_count()? {
        let ring: Vec<Vector> = shape.ring(index)?.into_iter().map(|Point { x, y }| Vector { x, y }).collect();
        edges.extend((0..ring.len()).map(|corner| [ring[corner], ring[(corner + 1) % ring.len()]]));
    }
    Ok(edges)
}

impl Vector {
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// Turned by the angle of a unit vector.
    pub fn turned(self, by: Self) -> Self {
        Self { x: self.x * by.x - self.y * by.y, y: self.x * by.y + self.y * by.x }
    }
}

impl Add for Vector {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Vector {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for Vector {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1.0
    }
}

impl Mul<f64> for Vector {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}
