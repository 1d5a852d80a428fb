//! Fuzz targets and random jobs. `CONTRIBUTING.md` says how to run them at length; the tests run a seeded slice.

mod jobs;
mod no_fit;
mod pipelines;
mod readers;
mod rules;
mod trial;

pub use trial::Trial;

/// Takes any bytes, and panics if the product is at fault. It returns whether they were accepted as input.
pub type Target = fn(&[u8]) -> bool;

/// Each has a folder of that name in `samples`.
pub const TARGETS: [(&str, Target); 7] = [
    ("job", readers::job),
    ("pipeline", readers::pipeline),
    ("layout", readers::layout),
    ("dxf", |bytes| readers::loose_file("input.dxf", bytes)),
    ("svg", |bytes| readers::loose_file("input.svg", bytes)),
    ("cut-list", |bytes| readers::loose_file("input.csv", bytes)),
    ("no-fit", no_fit::agrees_with_the_plain_test),
];

type Random = rand_xoshiro::Xoshiro256PlusPlus;
