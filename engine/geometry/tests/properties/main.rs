//! Seeded property tests: each fast construction against a plain one.

mod fitting;
mod kernels;
mod outlines;
mod shapes;
