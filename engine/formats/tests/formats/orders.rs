//! Order lists, and the materials of several files together.

use crate::support::*;
use marquetry_formats::{ImportOptions, JobFile, ReadingOptions, read_job};
use marquetry_model::Owner;

const KITCHEN: &str = "name,length,width,material,thickness,grain\ndoor,700,400,Oak,19,length\nback,700,400,HDF,3,\n\
                       panel,700,400,oak,25,";

/// The first file lists the parts; one named `stock.csv` the stock.
fn order(files: &[(&str, &str)], material: Option<&str>) -> Result<JobFile, String> {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("dxf")).unwrap();
    let paths: Vec<_> = files.iter().map(|(name, contents)| folder.write(name, contents)).collect();
    let options = ImportOptions {
        stock_files: paths.iter().filter(|path| path.ends_with("stock.csv")).cloned().collect(),
        reading: ReadingOptions { material: material.map(String::from), ..ReadingOptions::default() },
        ..ImportOptions::default()
    };
    read_job(&paths[..1], &options).map_err(|error| error.to_string())
}

fn materials(file: &JobFile) -> Vec<String> {
    file.job.owners().filter_map(|owner| file.job.material(owner)).collect()
}

#[test]
fn rows_name_drawings() {
    let plate = drawing("", &rectangle("0", [0.0, 0.0, 80.0, 50.0]));
    let list = "Drawing;Qty;Material;Priority;Customer\ndxf\\Plate;3;Steel 2;1;Acme\ndxf/plate.dxf;2;Alu 3;;Bolt";
    let file = order(&[("order.csv", list), ("dxf/plate.DXF", &plate)], None).unwrap();
    let line = |id, rest| format!("part \"{id}\": 80 × 50 mm, quantity {rest}");
    assert_eq!(file.imports(), [line("plate", "3, material Steel 2"), line("plate (2)", "2, material Alu 3")]);
    assert_eq!((file.job.priority(0), file.job.columns(Owner::Part(1))), (1.0, vec![("Customer", "Bolt".into())]));
    assert_eq!(file.files.len(), 2);

    let by_name = order(&[("order.csv", "Part,Qty\nplate.dxf,7"), ("plate.dxf", &plate)], None).unwrap();
    assert_eq!(by_name.imports(), [line("plate", "7")]);
}

#[test]
fn a_row_whose_drawing_is_missing_or_no_drawing_is_refused() {
    let refusal = |list| order(&[("order.csv", list)], None).unwrap_err();
    assert_says(&refusal("file,qty\nlost.dxf,2"), &["row 2, column A (file)", "lost.dxf"]);
    assert_says(&refusal("file,qty\norder.csv,2"), &["names a drawing, and this is none"]);
}

#[test]
fn one_material_has_one_spelling() {
    let stock = "length,width,material\n2800,2070,19mm  OAK\n2800,2070,hdf\n2800,2070,Oak 22";
    let file = order(&[("kitchen.csv", KITCHEN), ("stock.csv", stock)], None).unwrap();
    assert_eq!(materials(&file), ["Oak 19", "HDF 3", "oak 25", "Oak 19", "HDF 3", "Oak 22"]);
    assert_says(&warnings(&file), &["`HDF 3` are cut from the stock of `hdf`"]);
    assert_eq!(file.job.stock[0].extras["grain"], 0);
}

#[test]
fn a_name_without_a_thickness_does_not_serve_two() {
    let file = order(&[("kitchen.csv", KITCHEN), ("stock.csv", "length,width,material\n2800,2070,Oak")], None).unwrap();
    assert_eq!(materials(&file), ["Oak 19", "HDF 3", "oak 25", "Oak"]);
}

#[test]
fn one_material_is_chosen_from_lists_and_jobs() {
    let chosen = |files: &[(&str, &str)], wanted| order(files, Some(wanted)).map(|file| materials(&file));
    assert_eq!(chosen(&[("a.csv", KITCHEN)], "oak 19 mm").unwrap(), ["Oak 19"]);
    assert_eq!(chosen(&[("a.csv", KITCHEN)], "Oak").unwrap(), ["Oak 19", "oak 25"]);
    assert_says(&chosen(&[("a.csv", KITCHEN)], "ash").unwrap_err(), &["`ash`", "`HDF 3`, `Oak 19`, `oak 25`"]);
    let job = "parts: [{id: a, rect: [1, 1], material: felt}, {file: a.csv}, {file: a.csv, material: cork}]";
    let files = [("job.yaml", job), ("a.csv", KITCHEN)];
    assert_eq!(chosen(&files, "felt").unwrap(), ["felt"]);
    assert_eq!(chosen(&files, "cork").unwrap(), ["cork"; 3]);
}

#[test]
fn stock_without_a_price_is_free_beside_stock_with_one() {
    let costs = |stock| {
        let file = order(&[("a.csv", KITCHEN), ("stock.csv", stock)], None).unwrap();
        file.job.stock.iter().map(|stock| stock.cost).collect::<Vec<_>>()
    };
    assert_eq!(costs("length,width,price\n2800,2070,55\n900,600,"), [Some(55.0), Some(0.0)]);
    assert_eq!(costs("length,width\n2800,2070\n900,600"), [None, None]);
}
