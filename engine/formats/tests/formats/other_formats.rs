//! Units, and the corners of the formats that other programs write.

use crate::support::*;
use crate::svg::page;
use marquetry_formats::{ImportOptions, read_job};
use marquetry_model::Rotations;
use std::io::Write;

const WHOLE: [f64; 3] = [100.0, 60.0, 6000.0];

fn with_header(header: &str, entities: &str) -> String {
    tags(&format!("SECTION 2=HEADER {header} ENDSEC SECTION 2=ENTITIES {entities} ENDSEC EOF"))
}

#[test]
fn units_are_judged_against_the_stock_and_the_program() {
    let said = |header: &str, size: f64, sheet: f64| {
        let folder = Folder::new();
        let path = folder.write("a.dxf", with_header(header, &rectangle("0", [0.0, 0.0, size, size])));
        let file =
            read_job(&[path], &ImportOptions { sheets: vec![[sheet, sheet]], ..ImportOptions::default() }).unwrap();
        (measures(&file)[0][0], warnings(&file))
    };
    assert_says(&said("9=$INSUNITS 70=1", 80.0, 600.0).1, &["2032 mm", "--drawing-units mm"]);
    assert_eq!(said("9=$INSUNITS 70=1", 80.0, 2500.0), (2032.0, String::new()));
    assert_says(&said("9=$MEASUREMENT 70=0", 60.0, 2500.0).1, &["inches", "--drawing-units in", "1524 mm"]);
    assert_eq!(said("9=$MEASUREMENT 70=1", 60.0, 2500.0), (60.0, String::new()));
    let (width, warning) = said("9=$INSUNITS 70=6", 100.0, 600.0);
    assert_eq!(width, 100.0);
    assert_says(&warning, &["100 m long", "--drawing-units"]);
}

#[test]
fn a_tilted_drawing_is_flattened_truly_and_a_tilted_entity_left_out() {
    let ramp = "POLYLINE 70=9 VERTEX VERTEX 10=100 VERTEX 10=100 20=48 30=36 VERTEX 20=48 30=36 SEQEND";
    assert_eq!(measures(&read("a.dxf", drawing("", ramp))), [WHOLE]);
    let upright =
        "LINE 11=100 LINE 10=100 11=100 31=60 LINE 10=100 30=60 31=60 LINE 30=60 CIRCLE 10=50 20=30 40=10 220=-1 230=0";
    assert_eq!(measures(&read("a.dxf", drawing("", upright))), [[100.0, 60.0, 5687.0]]);
    let beside = read("a.dxf", drawing("", &(rectangle("0", [200.0, 0.0, 250.0, 50.0]) + ramp)));
    assert_eq!(measures(&beside), [[50.0, 50.0, 2500.0]]);
    assert_says(&warnings(&beside), &["tilted"]);
}

#[test]
fn an_insert_on_a_layer_that_is_off_keeps_its_own_layers_and_a_frozen_one_goes() {
    let file = |inserts: &str| {
        let tables = "SECTION 2=TABLES LAYER 2=Off 62=-7 LAYER 2=Cold 70=1 ENDSEC";
        let plate = rectangle("A", [0.0, 0.0, 100.0, 60.0]) + &rectangle("0", [200.0, 0.0, 300.0, 90.0]);
        let blocks = format!("SECTION 2=BLOCKS BLOCK 2=P {plate} ENDBLK BLOCK 2=X 70=4 ENDBLK ENDSEC");
        read("a.dxf", tags(&format!("{tables} {blocks} SECTION 2=ENTITIES {inserts} ENDSEC EOF")))
    };
    assert_eq!(measures(&file("INSERT 8=Off 2=P INSERT 8=Cold 2=P 20=500 INSERT 8=Cold 2=X")), [WHOLE]);
}

#[test]
fn a_spline_without_knots_has_even_ones() {
    let arch = "SPLINE 71=2 10=0 20=0 10=50 20=120 10=100 20=0 LINE 11=100";
    assert_shape(&read("a.dxf", drawing("", arch)).job.parts[0].shape, [0.0, 0.0, 100.0, 60.0], 4000.0);
    let closed = "SPLINE 70=1 71=2 10=0 20=0 10=60 20=0 10=60 20=60 10=0 20=60";
    assert_shape(&read("a.dxf", drawing("", closed)).job.parts[0].shape, [0.0, 0.0, 60.0, 60.0], 3000.0);
}

#[test]
fn a_declared_code_page_comes_before_a_guess_at_utf8() {
    // These two bytes are a letter in either.
    let layer = |header: &str| {
        let file = read("a.dxf", with_header(header, &rectangle("\u{e9}", [0.0, 0.0, 100.0, 60.0])));
        file.layer_tables().next().unwrap().rows[0].layer.clone()
    };
    assert_eq!(layer("9=$ACADVER 1=AC1015 9=$DWGCODEPAGE 3=ANSI_936"), "茅");
    assert_eq!(layer("9=$ACADVER 1=AC1021 9=$DWGCODEPAGE 3=ANSI_936"), "é");
    assert_eq!(layer("9=$ACADVER 1=AC1015 9=$DWGCODEPAGE 3=ANSI_1252"), "é");
}

#[test]
fn compressed_svg_is_read_and_other_kinds_are_named() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(page(r#"<rect width="100" height="60"/>"#).as_bytes()).unwrap();
    let packed = packer.finish().unwrap();
    assert_eq!(measures(&read("a.svgz", &packed)), [WHOLE]);
    assert_refused("a.svgz", &packed[..30], &["cannot be unpacked"]);
    assert_refused("a.svg", b"\x89PNG\r\n\x1a\n\0\0", &["PNG", "DXF or SVG"]);
    assert_refused("a", b"AC1027\0\0\0\0\0", &["DWG"]);
    assert_refused("a.ai", "%PDF-1.5", &["PDF"]);
}

#[test]
fn jagua_and_spyrrow_give_their_orientations_and_separation() {
    let job = |keys: &str| {
        let item = format!(r#"{{"id": "a", "demand": 2, "shape": [[0, 0], [9, 0], [0, 5]], {keys}}}"#);
        read("a.json", format!(r#"{{"strip_height": 50, "min_item_separation": 2, "items": [{item}]}}"#)).job
    };
    let freedom = |keys: &str| {
        let part = job(keys).parts.remove(0);
        (part.rotations, part.mirror)
    };
    let oriented = |rotation: &str, axes: &str| {
        freedom(&format!(r#""orientation": {{"rotation": {{{rotation}}}, "reflection_axes": [{axes}]}}"#))
    };
    let listed = |angles: &[f64]| Rotations::Listed(angles.to_vec());
    assert_eq!(oriented(r#""mode": "continuous""#, "30"), (Rotations::Any, true));
    assert_eq!(oriented(r#""mode": "stepped", "step": 180"#, "0"), (listed(&[0.0, 180.0]), true));
    assert_eq!(oriented(r#""mode": "discrete", "angles": [0]"#, "90"), (listed(&[0.0]), true));
    // Mirrored in the x axis it would need a half turn, which it may not take unmirrored.
    assert_eq!(oriented(r#""mode": "discrete", "angles": [0]"#, "0"), (listed(&[0.0]), false));
    assert_eq!(freedom(r#""allowed_orientations": null, "rotation_step": 120"#), (listed(&[0.0, 120.0, 240.0]), false));
    let free = job(r#""allowed_orientations": null"#);
    assert_eq!((free.spacing, free.margin, &free.parts[0].rotations), (2.0, 2.0, &Rotations::Any));
}
