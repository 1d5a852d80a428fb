//! Seeded property tests: each fast construction against a plain one.

mod against_geo;
mod fitting;
mod kernels;
mod outlines;
mod shapes;
