use crate::support::*;
use marquetry_formats::ReadingOptions;
use marquetry_geometry::Shape;
use std::f64::consts::PI;

pub fn page(body: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="20cm" height="200mm" viewBox="0 0 200 200">{body}</svg>"#)
}

#[track_caller]
fn only_part(body: &str) -> Shape {
    let file = read("a.svg", page(body));
    assert_eq!(file.job.parts.len(), 1, "{:?}", file.imports());
    file.job.parts[0].shape.clone()
}

#[test]
fn each_shape_has_its_area_with_y_up() {
    assert_shape(
        &only_part(r#"<rect x="10" y="20" width="50%" height="40" rx="10"/>"#),
        [10.0, 140.0, 110.0, 180.0],
        3600.0 + 100.0 * PI,
    );
    assert_shape(&only_part(r#"<ellipse cx="50" cy="50" rx="40" ry="20"/>"#), [10.0, 130.0, 90.0, 170.0], 800.0 * PI);
    assert_shape(&only_part(r#"<polygon points="0,0 60,0 0,30"/>"#), [0.0, 170.0, 60.0, 200.0], 900.0);
    assert_shape(&only_part(r#"<path d="m20 100a30 30 0 0 1 60 0z"/>"#), [20.0, 100.0, 80.0, 130.0], 450.0 * PI);
    assert_shape(&only_part(r#"<path d="M0 100q30-60 60 0t60 0V190H0"/>"#), [0.0, 10.0, 120.0, 130.0], 10800.0);
    assert_shape(&only_part(r#"<path d="M0 100c0-40 60-40 60 0s-60 40-60 0"/>"#), [0.0, 70.0, 60.0, 130.0], 2880.0);
    let loose =
        r#"<g fill="none" stroke="red"><line x2="50"/><polyline points="50 0 50 40 0 40"/><path d="M0 0v40"/></g>"#;
    assert_shape(&only_part(loose), [0.0, 160.0, 50.0, 200.0], 2000.0);
}

#[test]
fn transforms_and_references_compose() {
    let body = r##"<defs><rect id="r" width="10" height="20"/></defs>
        <g transform="translate(100,50)"><use href="#r" x="5" transform="rotate(90) scale(2)"/></g>"##;
    assert_shape(&only_part(body), [60.0, 120.0, 100.0, 140.0], 800.0);
    let symbol = r##"<symbol id="s" viewBox="0 0 2 1"><rect width="2" height="1"/></symbol><use xlink:href="#s" width="80" height="80"/>"##;
    assert_shape(&only_part(symbol), [0.0, 140.0, 80.0, 180.0], 3200.0);
    assert_refused("a.svg", page(r##"<g id="g"><use href="#g"/></g>"##), &["contains itself"]);
    assert_refused("a.svg", page(r##"<use href="other.svg#g"/>"##), &["no other file is read"]);
    assert_refused("a.svg", page(r#"<path d="M0 0L9 9x"/>"#), &["`d`", "a.svg:1:"]);
}

#[test]
fn fill_rules_decide_holes() {
    let area =
        |rule: &str, inner: &str| only_part(&format!(r#"<path fill-rule="{rule}" d="M0 0h100v60H0z{inner}"/>"#)).area();
    let (same_way, other_way, overlapping) = ("M20 20h20v20H20z", "M20 20v20h20V20z", "M90 20h20v20H90z");
    assert_eq!(
        [area("evenodd", same_way), area("nonzero", same_way), area("nonzero", other_way)],
        [5600.0, 6000.0, 5600.0]
    );
    assert_eq!(area("nonzero", overlapping), 6200.0);
}

#[test]
fn what_is_hidden_is_left_out_and_named() {
    let body = r#"<style>.off { display: none }</style><rect width="200" height="200" fill="white"/><rect width="90" height="50"/>
        <circle class="off" cx="9" cy="9" r="5"/><g visibility="hidden"><circle cx="30" cy="9" r="5"/></g>
        <circle style="opacity:0" cx="50" cy="9" r="5"/><image href="photo.png"/>"#;
    assert_eq!(only_part(body).area(), 4500.0);
    assert_says(&warnings(&read("a.svg", page(body))), &["hidden elements: 3", "<image>", "background"]);
}

#[test]
fn pixels_follow_the_stated_rule() {
    let width = |text: &str, reading| read_with("a.svg", text, reading).unwrap().job.parts[0].shape.bounds().width();
    let bare = r#"<svg><rect width="288" height="96"/></svg>"#;
    let widths = [
        width(bare, ReadingOptions::default()),
        width(&format!("<!-- Generator: Adobe Illustrator 27 -->{bare}"), ReadingOptions::default()),
        width(bare, ReadingOptions { pixels_per_inch: Some(144.0), ..ReadingOptions::default() }),
        width(
            bare,
            ReadingOptions { drawing_units: Some(marquetry_model::Units::Millimetres), ..ReadingOptions::default() },
        ),
    ];
    assert!(widths.iter().zip([76.2, 101.6, 50.8, 288.0]).all(|(a, b)| (a - b).abs() < 1e-9), "{widths:?}");
    assert_says(&warnings(&read("a.svg", bare)), &["96 to the inch"]);
}

#[test]
fn an_external_entity_is_not_read() {
    let folder = Folder::new();
    let shape = folder.write("shape.xml", r#"<rect width="90" height="50"/>"#);
    let text = format!(r#"<!DOCTYPE svg [<!ENTITY e SYSTEM "{}">]>{}"#, shape.display(), page("&e;"));
    assert_refused("a.svg", text, &["entity"]);
}
