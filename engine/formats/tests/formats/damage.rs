//! Whatever is wrong with a file, reading it ends in a job or in an error, and what was read can be written.

use crate::support::*;
use marquetry_formats::{OutputFormat, ReadingOptions, Report, render};
use marquetry_model::{Layout, Placement, Pose, Rules, Sheet, Stock};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const ODD_NUMBERS: [&str; 12] =
    ["0", "-1", "1e308", "-1e308", "1e-320", "1e11", "1e-9", "nan", "4294967296", "", "1e30", "360"];

fn damaged(sample: &[u8], random: &mut Xoshiro256PlusPlus) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..random.random_range(1..4) {
        let at = random.random_range(0..bytes.len());
        let end = (at + random.random_range(1..30)).min(bytes.len() - 1).max(at);
        let number = at + bytes[at..].iter().position(u8::is_ascii_digit).unwrap_or(0);
        let digits = bytes[number..].iter().take_while(|byte| byte.is_ascii_digit() || **byte == b'.').count();
        match random.random_range(0..10) {
            0 => bytes[at] = random.random(),
            1 => drop(bytes.drain(at..end)),
            2 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
            _ => drop(bytes.splice(number..number + digits, ODD_NUMBERS.choose(random).unwrap().bytes())),
        }
    }
    bytes
}

#[test]
fn damaged_files_never_panic() {
    let svg = r##"<g transform="matrix(1 0.2 0 1 3 4)"><path id="p" d="M10 10h60a20 10 30 0 1 0 40c-20 9-40-9-60 0zm20 10q9 9 20 0z"/>
        <text x="20" y="40" font-size="4">A</text></g><use href="#p" y="80"/><rect x="120" width="50" height="30" rx="5"/><circle cx="140" cy="15" r="6"/>"##;
    let job = "parts:\n- {id: a, circle: 30, quantity: 2, holes: [[[1, 1], [5, 1], [1, 5]]]}\n- {id: b, outline: [[0, 0], [9, 0], [9, 9], [4, 2]]}\n- {id: c, rect: [3, 4]}";
    let blocks = "BLOCK 2=A 10=1 20=1 LWPOLYLINE 70=1 10=0 20=0 42=0.5 10=40 20=0 10=9 20=30 MTEXT 10=9 20=9 40=2 71=5 1={\\fA;b}\\Pc ENDBLK";
    let inserts = "INSERT 2=A 10=5 20=5 41=2 42=1 50=30 70=2 44=200 210=0 230=1 SPLINE 70=1 11=0 21=500 11=50 21=500 11=20 21=560";
    let samples = [
        ("a.dxf", sampler().into_bytes()),
        ("a.dxf", drawing(blocks, inserts).into_bytes()),
        ("a.dxf", crate::dxf::binary(&sampler(), false)),
        ("a.svg", crate::svg::page(svg).into_bytes()),
        ("a.yaml", job.into()),
        ("a.csv", "name;length;width;qty\na;23 1/2\";400,5;2\nb;2' 3\";1.200;1".into()),
        ("a.xlsx", crate::cut_lists::WORKBOOK.into()),
    ];
    let rounds = std::env::var("DAMAGE_ROUNDS").map_or(100, |rounds| rounds.parse().unwrap());
    let (mut random, mut outcomes) = (Xoshiro256PlusPlus::seed_from_u64(3), [0, 0]);
    for (name, sample) in samples.iter().cycle().take(rounds * samples.len()) {
        let bytes = damaged(sample, &mut random);
        let attempt = std::panic::catch_unwind(|| {
            let mut job = read_with(name, &bytes, ReadingOptions::default()).ok()?;
            job.job.stock = vec![Stock::rectangle("sheet", 500.0, 500.0)];
            let layout = Layout::new(vec![Sheet::new(
                0,
                (0..job.job.parts.len().min(4)).map(|part| Placement::new(part, Pose::default())).collect(),
            )]);
            let report = Report { job: &job, layout: &layout, rules: &Rules::default() };
            Some([OutputFormat::Dxf, OutputFormat::Svg].map(|format| render(format, &report).unwrap()))
        });
        outcomes[usize::from(
            attempt.unwrap_or_else(|_| panic!("{name}:\n{}", String::from_utf8_lossy(&bytes))).is_some(),
        )] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > rounds / 2), "refused and read: {outcomes:?}");
}
