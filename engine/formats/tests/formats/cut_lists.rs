use crate::support::*;
use marquetry_formats::ReadingOptions;

const PLAIN: &str = "name,length,width,quantity\nTür,1200,400.5,2\n\"Side, left\",720,560,4\n";

#[test]
fn a_list_reads_the_same_however_it_was_saved() {
    let job = read("a.csv", PLAIN).job;
    assert_eq!(
        (job.parts[1].id.as_str(), job.parts[0].shape.area(), job.parts[1].quantity),
        ("Side, left", 480_600.0, 4)
    );
    let variants: [&[u8]; 5] = [
"name,length,width,quantity\n,(cm),mm,pcs\nTür,120,400.5,2\n\"Side, left\",72,560,4".as_bytes(),
        b"K\xfcche M\xfcller\r\n\r\nBezeichnung;L\xe4nge (mm);Breite ;Anzahl\r\nT\xfcr;1.200;400,5;2\r\n;;;\r\nSide, left;720;560;4\r\nSumme;;;6",
        "\u{feff}Qty\tPart name\tWidth [cm]\tHeight [cm]\n2\tTür\t120\t40.05\n1\tSide, left\t72\t56\n3\tSide, left\t72\t56".as_bytes(),
        "sep=|\nLabel|Size|Pcs\nTür|1 200 x 400.5 mm|2x\nSide, left|720×560|4".as_bytes(),
        "name, length, width, quantity\nTür, \"1,200\", 400.5, 2.0\n\"Side, left\", 0.72 m, 560mm, 4".as_bytes(),
    ];
    for variant in variants {
        assert_eq!(read("a.csv", variant).job, job, "{}", String::from_utf8_lossy(variant));
    }
}

#[test]
fn inches_and_fractions() {
    let file = read("a.csv", "part;length;width\na;23 1/2\";11-3/4 in\nb;2' 3¾\";5/8″");
    assert_eq!(
        file.imports(),
        ["part \"a\": 596.9 × 298.45 mm, quantity 1", "part \"b\": 704.85 × 15.875 mm, quantity 1"]
    );
}

#[test]
fn a_bad_cell_is_named_by_row_and_column() {
    assert_refused("a.csv", PLAIN.replace("560", "56o"), &["row 3, column C (width)", "`56o`"]);
    assert_refused(
        "a.csv",
        format!("Title\n\n{}", PLAIN.replace("\n\"", "\n\n\"").replace(",4\n", ",1.5\n")),
        &["row 6, column D (quantity)"],
    );
    assert_refused("a.csv", PLAIN.replace("720", ""), &["row 3, column B (length) is empty"]);
    assert_refused("a.csv", PLAIN.replace("400.5", "400,5"), &["row 2 has more cells"]);
    assert_refused("a.csv", "600,400,2", &["header such as"]);
}

#[test]
fn a_mark_that_may_mean_thousands_is_not_guessed() {
    let list = "length;width\n1.200;400";
    assert_refused("a.csv", list, &["`1.200`", "--decimal-mark"]);
    let file =
        read_with("a.csv", list, ReadingOptions { decimal_mark: Some(','), ..ReadingOptions::default() }).unwrap();
    assert_eq!(file.job.parts[0].id, "1200x400");
}

#[test]
fn materials_grain_and_other_columns() {
    let list = "name,length,width,thickness,material,grain,edge\na,600,400,18,Oak,yes,L1\nb,600,400,6,MDF,,";
    assert_says(&warnings(&read("a.csv", list)), &["`MDF 6`, `Oak 18`", "not read: edge"]);
    let job = read_with("a.csv", list, ReadingOptions { material: Some("oak 18".into()), ..ReadingOptions::default() })
        .unwrap()
        .job;
    assert_eq!((job.parts.len(), &job.parts[0].extras["grain"]), (1, &0.into()));
}

/// A title, an empty first column, numbers, text and a second sheet of notes.
pub const WORKBOOK: &[u8] = include_bytes!("cut-list.xlsx");

#[test]
fn a_workbook_reads_like_text() {
    let file = read("a.xlsx", WORKBOOK);
    assert_eq!(file.job, read("a.csv", PLAIN).job);
    assert_says(&warnings(&file), &["named Notes"]);
}
