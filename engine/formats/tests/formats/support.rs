use marquetry_formats::{ImportOptions, JobFile, ReadingOptions, Report, read_job, write_layout};
use marquetry_geometry::Shape;
use marquetry_model::{Layout, Rules};
use std::path::PathBuf;

/// A scratch folder.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    /// Writes an output, and gives its path and its text.
    pub fn export(&self, name: &str, job: &JobFile, layout: &Layout) -> (PathBuf, String) {
        write_layout(&self.path(name), &Report { job, layout, rules: &Rules::default() }).unwrap();
        (self.path(name), String::from_utf8_lossy(&std::fs::read(self.path(name)).unwrap_or_default()).into_owned())
    }
}

pub fn read_with(name: &str, contents: impl AsRef<[u8]>, reading: ReadingOptions) -> Result<JobFile, String> {
    let folder = Folder::new();
    let options = ImportOptions { reading, ..ImportOptions::default() };
    read_job(&[folder.write(name, contents)], &options).map_err(|error| error.to_string())
}

/// Through a job that has these keys under `import`.
pub fn import(name: &str, contents: impl AsRef<[u8]>, keys: &str) -> Result<JobFile, String> {
    let folder = Folder::new();
    folder.write(name, contents);
    let job = folder.write("job.yaml", format!("import: {{{keys}}}\nparts: [{{file: {name}}}]"));
    read_job(&[job], &ImportOptions::default()).map_err(|error| error.to_string())
}

/// The width, height and area of each copy of each part, in whole numbers.
pub fn measures(file: &JobFile) -> Vec<[f64; 3]> {
    let copies = file.job.parts.iter().flat_map(|part| std::iter::repeat_n(&part.shape, part.quantity as usize));
    copies.map(|shape| [shape.bounds().width(), shape.bounds().height(), shape.area()].map(f64::round)).collect()
}

#[track_caller]
pub fn read(name: &str, contents: impl AsRef<[u8]>) -> JobFile {
    read_with(name, contents, ReadingOptions::default()).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn assert_refused(name: &str, contents: impl AsRef<[u8]>, words: &[&str]) {
    assert_says(&read_with(name, contents, ReadingOptions::default()).map(|file| file.imports()).unwrap_err(), words);
}

#[track_caller]
pub fn assert_says(text: &str, words: &[&str]) {
    for word in words {
        assert!(text.contains(word), "`{word}` is missing from:\n{text}");
    }
}

pub fn warnings(file: &JobFile) -> String {
    file.warnings.iter().map(|warning| format!("{warning}\n")).collect()
}

/// `[left, bottom, right, top]` and the area, to a few thousandths.
#[track_caller]
pub fn assert_shape(shape: &Shape, edges: [f64; 4], area: f64) {
    let bounds = shape.bounds();
    let found = [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y];
    let is_close = found.iter().zip(edges).all(|(a, b)| (a - b).abs() <= 1e-3 * bounds.longer_side());
    assert!(is_close && (shape.area() - area).abs() <= 2e-3 * area, "{found:?} {}, not {edges:?} {area}", shape.area());
}

/// Records such as `LINE 10=0 20=0`, separated by `;`, as DXF text. `~` in a value is a space.
pub fn tags(records: &str) -> String {
    let tag = |word: &str| {
        word.split_once('=')
            .map_or(format!("0\n{word}\n"), |(code, value)| format!("{code}\n{}\n", value.replace('~', " ")))
    };
    records.split([';', ' ', '\n']).filter(|word| !word.is_empty()).map(tag).collect()
}

pub fn drawing(blocks: &str, entities: &str) -> String {
    let header = "SECTION 2=HEADER 9=$INSUNITS 70=4 ENDSEC";
    tags(&format!("{header} SECTION 2=BLOCKS {blocks} ENDSEC SECTION 2=ENTITIES {entities} ENDSEC EOF"))
}

pub fn rectangle(layer: &str, [left, bottom, right, top]: [f64; 4]) -> String {
    format!(
        " LWPOLYLINE 8={layer} 70=1 10={left} 20={bottom} 10={right} 20={bottom} 10={right} 20={top} 10={left} 20={top} "
    )
}

pub fn lines(points: &[[f64; 2]]) -> String {
    points
        .windows(2)
        .map(|ends| format!(" LINE 10={} 20={} 11={} 21={} ", ends[0][0], ends[0][1], ends[1][0], ends[1][1]))
        .collect()
}

/// Three parts with every kind of curve, holes, engraving and text.
pub fn sampler() -> String {
    let slot = "LINE 8=CUT 10=0 20=0 11=100 21=0; ARC 8=CUT 10=100 20=20 40=20 50=270 51=90; LINE 8=CUT 10=0 20=40 11=100 21=40
        SPLINE 8=CUT 71=3 40=0 40=0 40=0 40=0 40=1 40=2 40=2 40=2 40=2 10=0 20=0 10=-20 20=5 10=10 20=20 10=-15 20=35 10=0 20=40
        CIRCLE 8=CUT 62=1 10=90 20=20 40=12; LINE 8=BEND 62=3 10=60 20=0 11=60 21=40; TEXT 8=LABEL 10=15 20=15 40=6 1=A-1";
    let tab = "LWPOLYLINE 8=CUT 70=1 10=200 20=0 42=0.4 10=280 20=0 10=270 20=60 42=-0.3 10=200 20=50
        ELLIPSE 8=CUT 420=3368601 10=235 20=20 11=15 21=8 40=0.4";
    let drop =
        "SPLINE 8=CUT 70=4 71=2 40=0 40=0 40=0 40=1 40=1 40=1 41=1 41=2.5 41=1 10=300 20=0 10=330 20=70 10=380 20=0
        ELLIPSE 8=CUT 10=340 20=0 11=40 21=0 40=0.5 41=3.141592653589793 42=6.283185307179586";
    drawing("", &format!("{slot} {tab} {drop}"))
}
