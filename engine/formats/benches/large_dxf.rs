//! Reads DXF files of loose, shuffled segments of growing size, and prints time and peak memory for each megabyte.
//!
//! Each file is read by a fresh process, so that the peak is its own. Memory is known on Linux only.

use marquetry_formats::{ImportOptions, read_job};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::f64::consts::TAU;
use std::process::Command;
use std::time::Instant;

const CORNERS: usize = 24;
const BYTES_PER_LINE: f64 = 75.0;

#[derive(Clone, Copy, Debug)]
enum Kind {
    ManyParts,
    ManyHoles,
    OneOutline,
}

fn main() {
    if let Ok(path) = std::env::var("LARGE_DXF") {
        return read(path);
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("large.dxf");
    println!(
        "{:12}{:>7}{:>10}{:>10}{:>9}{:>8}{:>8}{:>8}",
        "drawing", "MB", "segments", "contours", "seconds", "ms/MB", "peak MB", "MB/MB"
    );
    for kind in [Kind::ManyParts, Kind::ManyHoles, Kind::OneOutline] {
        for target in [6.25, 12.5, 25.0, 50.0] {
            let (text, segments, contours) = drawing(kind, (target * 1e6 / BYTES_PER_LINE) as usize);
            std::fs::write(&path, &text).unwrap();
            let output = Command::new(std::env::current_exe().unwrap()).env("LARGE_DXF", &path).output().unwrap();
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
            let figures: Vec<f64> =
                String::from_utf8_lossy(&output.stdout).split_whitespace().map(|word| word.parse().unwrap()).collect();
            let ([seconds, peak, found], size) = (figures[..].try_into().unwrap(), text.len() as f64 / 1e6);
            assert_eq!(found, contours as f64);
            let (name, pace, weight) = (format!("{kind:?}"), 1e3 * seconds / size, peak / size);
            println!("{name:12}{size:7.1}{segments:10}{contours:10}{seconds:9.2}{pace:8.1}{peak:8.0}{weight:8.1}");
        }
    }
}

fn read(path: String) {
    let start = Instant::now();
    let job = read_job(&[path.into()], &ImportOptions::default()).unwrap_or_else(|error| panic!("{error}")).job;
    let seconds = start.elapsed().as_secs_f64();
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status.split_once("VmHWM:").and_then(|(_, rest)| rest.split_whitespace().next()?.parse().ok());
    let contours: usize = job.parts.iter().map(|part| part.shape.rings().len()).sum();
    println!("{seconds} {} {contours}", kilobytes.unwrap_or(f64::NAN) * 1024e-6);
}

/// The file, and how many segments and contours it holds.
fn drawing(kind: Kind, segments: usize) -> (String, usize, usize) {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut star = |[x, y]: [f64; 2], radius: f64, corners: usize| -> Vec<[f64; 2]> {
        let corner = |index: usize| {
            let (reach, (sine, cosine)) =
                (radius + random.random_range(0.0..5.0), (index as f64 * TAU / corners as f64).sin_cos());
            [x + reach * cosine, y + reach * sine]
        };
        (0..corners).map(corner).collect()
    };
    let (count, side) = (segments / CORNERS, (segments / CORNERS).isqrt() + 1);
    let cell = |index: usize| [index % side, index / side].map(|step| 1000.0 + 50.0 * step as f64);
    let mut rings: Vec<Vec<[f64; 2]>> = match kind {
        Kind::OneOutline => vec![star([0.0; 2], segments as f64 / 6.0, segments)],
        Kind::ManyParts | Kind::ManyHoles => (0..count).map(|index| star(cell(index), 15.0, CORNERS)).collect(),
    };
    let far = 1000.0 + 50.0 * side as f64;
    rings.extend(matches!(kind, Kind::ManyHoles).then(|| vec![[0.0, 0.0], [far, 0.0], [far, far], [0.0, far]]));
    let line = |([x, y], [u, v]): (&[f64; 2], &[f64; 2])| {
        format!("0\nLINE\n8\nCUT\n10\n{x:.7}\n20\n{y:.7}\n11\n{u:.7}\n21\n{v:.7}\n")
    };
    let mut lines: Vec<String> =
        rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1))).map(line).collect();
    lines.shuffle(&mut random);
    (format!("0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF\n", lines.concat()), lines.len(), rings.len())
}
