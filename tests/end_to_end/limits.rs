//! Past a limit the refusal names it, within little memory. A failed write leaves the earlier output.
#![cfg(target_os = "linux")]

use crate::support::{Ran, Scratch};
use std::io::{Cursor, Write};
use std::process::Stdio;

const ROLL: &str = "version: 1\nstock: [{id: roll, roll: 100}]\n";
const TILES: &str = "parts: [{id: tile, rect: [10, 10], quantity: 300}]";

impl Scratch {
    /// Runs a command line with 1 GB of address space and 20 s of processor time.
    fn confined(&self, line: &str) -> Ran {
        let output = self.shell(&format!("ulimit -v 1000000; ulimit -t 20; {line}")).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran { code: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }
}

#[track_caller]
fn assert_refused(name: &str, contents: impl AsRef<[u8]>, words: &[&str]) {
    let ran = Scratch::new().write(name, contents).confined(&format!("marquetry convert {name} -o out.json"));
    ran.says(2, &[&[name], words].concat());
}

#[test]
fn too_many_copies_rotations_or_corners_are_refused() {
    let job = |keys: String| format!("{ROLL}parts: [{{id: a, {keys}}}]");
    assert_refused("job.yaml", job("circle: 5, quantity: 1000001".into()), &["the limit is 1000000"]);
    let angles: Vec<f64> = (0..721).map(|step| f64::from(step) / 4.0).collect();
    assert_refused("job.yaml", job(format!("circle: 5, rotations: {angles:?}")), &["rotations", "the limit is 720"]);
    let corners: Vec<[u64; 2]> = (0..=100_000).map(|x| [x, x * x]).collect();
    let job = serde_json::json!({"version": 1, "parts": [{"id": "a", "outline": corners}]});
    assert_refused("job.json", job.to_string(), &["outline", "the limit is 100000"]);
}

#[test]
fn numbers_that_make_no_sense_are_refused_by_their_key() {
    for number in [".nan", ".inf", "-1", "1e300"] {
        for key in ["spacing", "margin"] {
            assert_refused("job.yaml", format!("{ROLL}{TILES}\n{key}: {number}"), &[key]);
        }
        for key in ["quantity", "value"] {
            assert_refused("job.yaml", format!("{ROLL}parts: [{{id: a, circle: 5, {key}: {number}}}]"), &[key]);
        }
    }
}

#[test]
fn aliases_and_groups_may_not_multiply_or_nest_without_end() {
    let level = |level: usize| format!("a{level}: &a{level} [{}]\n", format!("*a{}, ", level - 1).repeat(10));
    assert_refused("job.yaml", format!("a0: &a0 [1]\n{}", (1..12).map(level).collect::<String>()), &["16 MB"]);
    assert_refused("job.yaml", format!("parts: {}", "{a: ".repeat(100) + &"}".repeat(100)), &["64"]);
    let groups = format!("{}<circle r='1'/>{}", "<g>".repeat(100), "</g>".repeat(100));
    assert_refused("deep.svg", format!("<svg xmlns='http://www.w3.org/2000/svg'>{groups}</svg>"), &["64"]);
}

#[test]
fn checking_a_heap_of_parts_does_not_list_every_pair() {
    let placements = vec![serde_json::json!({"part": "tile", "x": 0, "y": 0}); 30_000];
    let layout = serde_json::json!({"sheets": [{"stock": "roll", "placements": placements}]});
    let scratch = Scratch::new();
    scratch.write("job.yaml", format!("{ROLL}{TILES}")).write("heap.json", layout.to_string());
    scratch.confined("marquetry check job.yaml heap.json").says(1, &["overlap", "past 10000 faults"]);
}

/// The cut list of the formats' tests, with its first sheet replaced.
fn workbook(sheet: &[u8], times: usize) -> Vec<u8> {
    let sample = include_bytes!("../../engine/formats/tests/formats/cut-list.xlsx");
    let mut sample = zip::ZipArchive::new(Cursor::new(sample)).unwrap();
    let (name, mut changed) = ("xl/worksheets/sheet1.xml", zip::ZipWriter::new(Cursor::new(Vec::new())));
    let replaced = sample.index_for_name(name).unwrap();
    for index in (0..sample.len()).filter(|&index| index != replaced) {
        changed.raw_copy_file(sample.by_index(index).unwrap()).unwrap();
    }
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    changed.start_file(name, stored).unwrap();
    (0..times).for_each(|_| changed.write_all(sheet).unwrap());
    changed.finish().unwrap().into_inner()
}

#[test]
fn a_workbook_may_not_expand_without_end() {
    let cells = "<row r='1'><c r='A1'><v>1</v></c></row><row r='900000'><c r='CV900000'><v>1</v></c></row>";
    let sheet = format!("<worksheet><sheetData>{cells}</sheetData></worksheet>");
    assert_refused("far.xlsx", workbook(sheet.as_bytes(), 1), &["90000000 cells", "5000000"]);
    assert_refused("large.xlsx", workbook(&[b' '; 1 << 20], 129), &["128 MB"]);
}

#[test]
fn a_write_that_fails_or_is_killed_half_way_leaves_the_earlier_output() {
    let scratch = Scratch::new();
    scratch.write("job.yaml", format!("{ROLL}{TILES}")).write("out.json", "earlier");
    // A cap on file size fails a write as a full disk does; unless its signal is ignored, it kills the writer.
    let solve = "ulimit -f 4; exec marquetry solve job.yaml --iterations 1 --threads 1 -o out.json";
    scratch.confined(&format!("trap '' XFSZ; {solve}")).says(2, &["cannot write out.json"]);
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 2);
    assert_eq!(scratch.confined(&format!("ulimit -c 0; {solve}")).code, None);
    assert_eq!(scratch.read("out.json"), "earlier");
}

#[test]
fn a_file_for_each_sheet_does_not_overwrite_an_input() {
    let (scratch, drawing) =
        (Scratch::new(), "<svg width='90mm' height='90mm' viewBox='0 0 9 9'><circle r='2'/></svg>");
    let solve = |output| scratch.run(&["solve", "part-1.svg", "--roll", "99", "--iterations", "1", "-o", output]);
    scratch.write("part-1.svg", drawing);
    solve("./part-{sheet}.svg").says(2, &["part-1.svg is an input"]);
    solve("part-1-{sheet}.svg").says(0, &[]);
    assert_eq!(scratch.read("part-1.svg"), drawing);
}

#[test]
fn a_closed_pipe_does_not_keep_the_layout_from_being_written() {
    let (scratch, (reader, writer)) = (Scratch::new(), std::io::pipe().unwrap());
    drop(reader);
    scratch.write("job.yaml", format!("{ROLL}{TILES}"));
    let mut command = scratch.command(&["solve", "job.yaml", "--iterations", "1", "-v", "-o", "out.json"]);
    assert!(command.stdout(Stdio::from(writer.try_clone().unwrap())).stderr(writer).status().unwrap().success());
    scratch.run(&["check", "job.yaml", "out.json"]).says(0, &["no faults"]);
}
