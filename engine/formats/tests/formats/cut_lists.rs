use crate::support::*;
use marquetry_formats::ReadingOptions;
use marquetry_model::{Job, Rotations};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};
use std::io::Write;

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

/// Each part's id and quantity.
fn counts(job: &Job) -> Vec<(&str, u32)> {
    job.parts.iter().map(|part| (part.id.as_str(), part.quantity)).collect()
}

fn keys(job: &Job, part: usize) -> Value {
    json!(job.parts[part].extras)
}

#[test]
fn the_quantity_is_found_under_many_headings() {
    let headings =
        "Number of parts|No. of pieces|Qty required|Total Qty|Stückzahl|Nombre|Nombre de pièces|QTÉ|Кол-во|Number";
    for heading in headings.split('|') {
        let job = read("a.csv", format!("Name;Length;Width;{heading}\nside;720;560;4\nshelf;564;540;6 pcs")).job;
        assert_eq!(counts(&job), [("side", 4), ("shelf", 6)], "{heading}");
    }
    let spanish = read("a.csv", "Nombre;Largo;Ancho;Cantidad\nlado;720;560;4").job;
    assert_eq!(counts(&spanish), [("lado", 4)]);
}

#[test]
fn a_column_that_may_be_the_quantity_is_asked_about() {
    let list = |heading: &str, [a, b, c]: [u32; 3]| format!("length,width,{heading}\n9,8,{a}\n7,6,{b}\n5,4,{c}");
    for (heading, cells) in [("wie oft", [4, 6, 1]), ("No.", [2, 2, 4]), ("Number", [1, 2, 3]), ("", [2, 5, 1])] {
        assert_refused("a.csv", list(heading, cells), &["column C", "may be it"]);
    }
    for (heading, cells) in [("Pos", [10, 20, 30]), ("Cabinet", [2, 2, 4]), ("lfd", [1, 2, 3]), ("AB", [80_412; 3])] {
        assert!(read("a.csv", list(heading, cells)).job.parts.iter().all(|part| part.quantity == 1), "{heading}");
    }
    assert_says(
        &warnings(&read("a.csv", "length,width,qty,total qty\n9,8,2,6")),
        &["from `qty`, not from `total qty`"],
    );
}

#[test]
fn a_quote_that_is_not_closed_swallows_no_rows() {
    let list = "name,length,width,qty,note\nside,600,400,2,\ntop,800,400,1,\nshelf,560,380,3,";
    assert_refused("a.csv", list.replace("top", "\"top"), &["quote", "row 3"]);
    assert_refused("a.csv", list.replace("2,\n", "2,\"thin\n").replace("3,", "3,24\""), &["quote", "row 2"]);
    let job = read("a.csv", list.replace("2,\n", "2,\"sand,\nthen oil\"\n").replace("3,", "3,24\"")).job;
    assert_eq!((job.parts.len(), keys(&job, 0)), (3, json!({"columns": {"note": "sand,\nthen oil"}})));
}

#[test]
fn material_banding_and_unknown_columns_travel_with_the_part() {
    let list = "Cabinet,Part,Length,Width,Material,Colour,Thickness,Grain,Edge L1,Edge W2,Priority,Spare\n\
                B1,Door,716,296,Oak,,19 mm,length,Oak 2,x,urgent,2\nB1,Back,716,596,HDF 3mm,white,3,any,0,,-1,";
    let file = read("a.csv", list);
    let door = json!({"material": "Oak 19", "grain": 0, "banding": {"bottom": "Oak 2", "right": "banding"},
        "columns": {"Cabinet": "B1"}, "priority": 2.0, "spare": 2});
    assert_eq!(keys(&file.job, 0), door);
    assert_eq!(
        keys(&file.job, 1),
        json!({"material": "HDF 3mm white", "columns": {"Cabinet": "B1"}, "priority": -1.0})
    );
    assert_eq!(warnings(&file), "");
}

#[test]
fn one_cell_may_name_or_count_the_banded_sides() {
    let sides = |code: &str| {
        let job = read("a.csv", format!("length;width;edging\n600;400;{code}")).job;
        job.banding(0).into_iter().map(|(side, _)| side).collect::<Vec<_>>().join(" ")
    };
    let read = ["L2, W1", "2L 1W", "0W-1L", "all", "none", "front only"].map(sides);
    assert_eq!(read, ["left top", "left top bottom", "bottom", "left right top bottom", "", ""]);
}

#[test]
fn the_grain_follows_the_headings_of_the_sides() {
    let grain = |sides: &str, word: &str| {
        read("a.csv", format!("{sides},grain\n600,400,{word}")).job.parts[0].extras.get("grain").and_then(Value::as_u64)
    };
    let words = ["length", "width", "vertical", "horizontal", "any"];
    assert_eq!(words.map(|word| grain("length,width", word)), [Some(0), Some(90), Some(0), Some(90), None]);
    assert_eq!(words.map(|word| grain("width,height", word)), [Some(0), Some(0), Some(90), Some(0), None]);
    assert_refused("a.csv", "width,height,grain\n600,400,H", &["height or horizontal"]);
}

#[test]
fn opencutlist_exports() {
    let english = "No.;Designation;Quantity;Length - raw;Width - raw;Thickness - raw;Length;Width;Thickness;Material type;\
        Material name;Edge Length 1;Edge Length 2;Edge Width 1;Edge Width 2\n\
        A;Side;2;~ 710,5 mm;590 mm;18 mm;700 mm;580 mm;18 mm;Sheet Goods;Oak;;ABS (1 mm x 22 mm);;\n\
        B;Hinge;4;80 mm;50 mm;20 mm;80 mm;50 mm;20 mm;Hardware;Steel;;;;";
    let german = "Nr.;Bezeichnung;Anzahl;Länge - roh;Breite - roh;Dicke - roh;Length;Width;Thickness;Materialtyp;\
        Materialname;Kantenband Länge 1;Kantenband Länge 2;Kantenband Breite 1;Kantenband Breite 2";
    let german = format!("{german}\n{}", english.split_once('\n').unwrap().1.replace("Hardware", "Zubehör"));
    for list in [english, &german] {
        let file = read("a.csv", list);
        assert_eq!(file.imports(), ["part \"Side\": 710.5 × 590 mm, quantity 2, material Oak 18"]);
        assert_eq!(file.job.banding(0), [("top", "ABS (1 mm x 22 mm)".into())]);
        assert_says(&warnings(&file), &["hardware", "row 3 (Hinge)"]);
    }
}

#[test]
fn cutlist_optimizer_exports() {
    let list = "Length,Width,Qty,Material,Label,Enabled,Grain direction,Top band,Left band,Bottom band,Right band\r\n\
                720,400,2,Ply,Door,true,v,,Oak,,\r\n500,300,4,Ply,Old,false,,,,,\r\n600,150,1,Ply,Front,true,h,ABS,,,\r\n";
    let file = read("a.csv", list);
    assert_eq!(keys(&file.job, 0), json!({"material": "Ply", "grain": 0, "banding": {"top": "Oak"}}));
    assert_eq!(keys(&file.job, 1), json!({"material": "Ply", "grain": 90, "banding": {"right": "ABS"}}));
    assert_says(&warnings(&file), &["switched off", "row 3 (Old)"]);
}

#[test]
fn maxcut_exports() {
    let list = "Sep=,\nType,Name,Length,Width,Quantity,Can Rotate (0 = No / 1 = Yes / 2 = Same As Material),Material,\
        Edging Length 1,Include Edging Thickness,Import ID,Long Expansion\n\
        Input Panel,Side,795 mm,560 mm,2,2,Oak,Oak 1,False,1,0 mm\nInput Panel,Top,600 mm,560 mm,1,0,Oak,,False,2,0 mm\n\
        Input Labour,Fitting,,,3,,,,,3,";
    let job = read("a.csv", list).job;
    assert_eq!(counts(&job), [("Side", 2), ("Top", 1)]);
    assert_eq!(keys(&job, 0), json!({"material": "Oak", "grain": 0, "banding": {"bottom": "Oak 1"}}));
    assert_eq!(job.parts[1].rotations, Rotations::Listed(vec![0.0]));
    assert_says(&warnings(&read("a.csv", list.replace("2,0 mm", "2,5 mm"))), &["allowance", "row 4 (Top)"]);
}

#[test]
fn a_header_may_take_two_rows_and_other_tables_may_follow() {
    let list = "Part,Size,,Qty\n,Length,Width,\nside,720,560,2\n\nBOARDS\nBoard,Material,Waste,Yield\n1,Oak,20,80\n\n\
                Part,Length,Width,Board\nside,720,560,1\nside,720,560,2";
    let file = read("a.csv", list);
    assert_eq!(file.imports(), ["part \"side\": 720 × 560 mm, quantity 2"]);
    assert_says(&warnings(&file), &["from row 6", "from row 9"]);
}

#[test]
fn no_list_with_a_changed_letter_makes_the_reader_panic() {
    let list = "File;Part;Size;Qty;Material;Thickness;Grain;Edging;Enabled\n;\"a;b\";6x4 cm;2;Oak;3/4\";v;2L1W;x\n;c;2'3\"x1;1;;0;;all;";
    let mut random = Xoshiro256PlusPlus::seed_from_u64(7);
    let mut read_ones = 0;
    for _ in 0..300 {
        let mut letters: Vec<char> = list.chars().collect();
        for _ in 0..random.random_range(0..3) {
            let place = random.random_range(0..letters.len());
            letters[place] = [';', '"', '\n', 'x', '0', '/', ' ', 'é', '('][random.random_range(0..9)];
        }
        let text = String::from_iter(letters);
        if let Ok(file) = read_with("a.csv", &text, ReadingOptions::default()) {
            assert_eq!(file.job.validate_order(), Ok(()), "{text}");
            read_ones += 1;
        }
    }
    assert!((100..300).contains(&read_ones), "{read_ones}");
}

/// A title, an empty first column, numbers, text and a second sheet of notes.
pub const WORKBOOK: &[u8] = include_bytes!("cut-list.xlsx");

#[test]
fn a_workbook_reads_like_text() {
    let file = read("a.xlsx", WORKBOOK);
    assert_eq!(file.job, read("a.csv", PLAIN).job);
    assert_says(&warnings(&file), &["named Notes"]);
}

fn archive(entries: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, contents) in entries {
        writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(contents.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// In a row, `|` parts the cells. `~` hides the row, `=` is a formula without a value, and `1@2` is 1 in style 2:
/// centimetres for style 1, a fraction for style 2.
fn xlsx(rows: &[&str], merged: &str) -> Vec<u8> {
    let cell = |text: &str| match text.split_once('@').unwrap_or((text, "0")) {
        ("", _) => "<c/>".into(),
        ("=", _) => "<c><f>1+1</f><v/></c>".into(),
        (number, style) if number.parse::<f64>().is_ok() => format!("<c s='{style}'><v>{number}</v></c>"),
        _ => format!("<c t='inlineStr'><is><t>{text}</t></is></c>"),
    };
    let row = |text: &&str| {
        let cells: String = text.trim_start_matches('~').split('|').map(cell).collect();
        format!("<row hidden='{}'>{cells}</row>", text.starts_with('~'))
    };
    let merged: String = merged.split_whitespace().map(|block| format!("<mergeCell ref='{block}'/>")).collect();
    let rows: String = rows.iter().map(row).collect();
    let relation = |kind: &str, target: &str| {
        format!("<Relationships><Relationship Id='r' Type='x/relationships/{kind}' Target='{target}'/></Relationships>")
    };
    let styles = "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='0.0 &quot;cm&quot;'/></numFmts>\
                  <cellXfs><xf numFmtId='0'/><xf numFmtId='164'/><xf numFmtId='13'/></cellXfs></styleSheet>";
    archive(&[
        ("_rels/.rels", &relation("officeDocument", "xl/workbook.xml")),
        ("xl/_rels/workbook.xml.rels", &relation("worksheet", "worksheets/a.xml")),
        ("xl/workbook.xml", "<workbook xmlns:r='r'><sheets><sheet name='List' r:id='r'/></sheets></workbook>"),
        ("xl/styles.xml", styles),
        (
            "xl/worksheets/a.xml",
            &format!("<worksheet><sheetData>{rows}</sheetData><mergeCells>{merged}</mergeCells></worksheet>"),
        ),
    ])
}

const TITLES: &str = "material|name|length|width|qty|note";

#[test]
fn merged_cells_hold_for_each_row_and_hidden_rows_are_left_out() {
    let rows = [TITLES, "Oak|side|720|560|2", "~|old|100|100|9", "|top|800|560|1|sand", "|||||oil"];
    let file = read("a.xlsx", xlsx(&rows, "A2:A5 B4:B5 C4:C5 D4:D5 E4:E5"));
    assert_eq!(counts(&file.job), [("side", 2), ("top", 1)]);
    assert_eq!(file.job.material(marquetry_model::Owner::Part(1)).as_deref(), Some("Oak"));
    assert_says(&warnings(&file), &["hidden rows", "row 3 (old)"]);
    assert_refused("a.xlsx", xlsx(&[TITLES, "|left|720|560|2", "|right|720|560"], "E2:E3"), &["row 3", "merged"]);
}

#[test]
fn a_formula_without_a_value_is_no_empty_cell() {
    assert_refused("a.xlsx", xlsx(&[TITLES, "|side|720|560|2", "|top|=|=|="], ""), &["row 3, column C", "formula"]);
    assert_eq!(counts(&read("a.xlsx", xlsx(&[TITLES, "|side|720|560|2|="], "")).job), [("side", 2)]);
}

#[test]
fn a_number_format_gives_the_unit_or_a_warning() {
    let file = read("a.xlsx", xlsx(&[TITLES, "|side|72@1|56.5@1|2"], ""));
    assert_eq!(file.imports(), ["part \"side\": 720 × 565 mm, quantity 2"]);
    assert_says(&warnings(&read("a.xlsx", xlsx(&[TITLES, "|side|23.5@2|11.75@2|2"], ""))), &["--drawing-units in"]);
}

#[test]
fn an_ods_file_has_merged_cells_hidden_rows_and_formats_too() {
    let text =
        |text: &str| format!("<table:table-cell office:value-type='string'><text:p>{text}</text:p></table:table-cell>");
    let sides = "<table:table-cell table:number-columns-repeated='2' office:value-type='float' office:value='50'>\
                 <text:p>50 cm</text:p></table:table-cell>";
    let oak = text("Oak").replacen(' ', " table:number-rows-spanned='3' ", 1);
    let covered = "<table:covered-table-cell/>";
    let rows = [
        ("visible", ["material", "name", "length", "width"].map(text).concat()),
        ("visible", format!("{oak}{}{sides}", text("a"))),
        ("filter", format!("{covered}{}{sides}", text("b"))),
        ("visible", format!("{covered}{}{sides}", text("c"))),
    ];
    let rows =
        rows.map(|(shown, cells)| format!("<table:table-row table:visibility='{shown}'>{cells}</table:table-row>"));
    let ods = archive(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest/>"),
        ("content.xml", &format!("<table:table table:name='List'>{}</table:table>", rows.concat())),
    ]);
    let line = |name| format!("part \"{name}\": 500 × 500 mm, quantity 1, material Oak");
    assert_eq!(read("a.ods", ods).imports(), ["a", "c"].map(line));
}
