//! What a user must hear about the reading of a drawing, gathered so that each kind of thing is said once.

use super::contour::Contour;
use super::styles::Styles;
use super::verdict::Defect;
use super::{Path, Setting};
use crate::curves::Affine;
use crate::diagnostic::listed;
use crate::import::Import;
use crate::{Diagnostic, Result, counted, readable};
use marquetry_geometry::Point;
use std::collections::{BTreeMap, BTreeSet};

/// The most styles or frames that one warning lists.
const MOST_LISTED: usize = 8;

/// Something that was read in one of several possible ways.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Remark {
    Crowded,
    InHole,
    Stacked,
    Overlapping,
    Divided,
    Enclosed,
    Crossing,
    Countersink,
    Island,
    OpenHole,
    Gap,
    Tab,
    Loop,
}

impl Remark {
    fn text(self) -> &'static str {
        match self {
            Self::Crowded => "rectangles around many shapes are parts (if such a one is the sheet, give `--frame yes`)",
            Self::InHole => {
                "outlines in holes are parts of their own (if what is around them is the sheet, give `--frame yes`)"
            }
            Self::Stacked => {
                "outlines that are stacked on one corner are separate parts, with the holes that follow each in the file"
            }
            Self::Overlapping => "outlines that overlap a little are separate parts",
            Self::Divided => {
                "lines that run right across a part are cut as drawn, but its pieces are nested as one (see `--split`)"
            }
            Self::Enclosed => "closed lines within doubtful ones stay with their part, as drawn",
            Self::Crossing => {
                "closed lines that run over an edge stay with their part, as drawn, and it grows to cover them"
            }
            Self::Countersink => {
                "circles around holes may be countersinks: they stay as drawn, and nothing is nested in them"
            }
            Self::Island => "small shapes in holes stay as drawn, and nothing is nested in those holes",
            Self::OpenHole => {
                "lines in a part that nearly close are cut as drawn, and are no holes (see `--join-tolerance`)"
            }
            Self::Gap => "small gaps are closed",
            Self::Tab => "gaps in outlines stay uncut, as holding tabs",
            Self::Loop => "small loops in outlines are covered by their parts",
        }
    }
}

/// How many there are of something, and where the first is, in the file's coordinates.
type Tally<Key> = BTreeMap<Key, (usize, Point)>;

pub(super) struct Findings<'a, 'b> {
    pub import: &'a mut Import<'b>,
    /// The name of the group that is being read.
    pub piece: Option<String>,
    styles: &'a Styles,
    to_file: Affine,
    remarks: Tally<Remark>,
    /// By style.
    doubts: Tally<usize>,
    odd_outlines: Tally<usize>,
    frames: Vec<String>,
    /// Each broken outline, and whether it is only open.
    broken: Vec<(String, bool)>,
    widest_mend: f64,
}

impl<'a, 'b> Findings<'a, 'b> {
    pub fn new(import: &'a mut Import<'b>, styles: &'a Styles, to_file: Affine) -> Self {
        Self {
            import,
            piece: None,
            styles,
            to_file,
            remarks: Tally::new(),
            doubts: Tally::new(),
            odd_outlines: Tally::new(),
            frames: Vec::new(),
            broken: Vec::new(),
            widest_mend: 0.0,
        }
    }

    pub fn place(&self, point: Point) -> Point {
        self.to_file.apply(point)
    }

    pub fn leave_out(&mut self, what: impl Into<String>, point: Point) {
        let place = self.place(point);
        self.import.leave_out(what, format_args!("at {place}"));
    }

    pub fn leave_out_line(&mut self, path: &Path, what: &str) {
        self.styles.record(&path.pen, "left out");
        self.leave_out(what, path.start());
    }

    pub fn remark(&mut self, remark: Remark, at: Point) {
        let place = self.place(at);
        self.remarks.entry(remark).or_insert((0, place)).0 += 1;
    }

    /// A closed line in a part that is drawn unlike its outline.
    pub fn doubt(&mut self, contour: &Contour) {
        let place = self.place(contour.start());
        self.doubts.entry(self.styles.number(contour.pen())).or_insert((0, place)).0 += 1;
    }

    /// An outline that is drawn unlike the others.
    pub fn odd_outline(&mut self, contour: &Contour) {
        let place = self.place(contour.start());
        self.odd_outlines.entry(self.styles.number(contour.pen())).or_insert((0, place)).0 += 1;
    }

    pub fn frame(&mut self, contour: &Contour) {
        self.frames.push(self.describe(contour));
    }

    pub fn broken(&mut self, contour: &Contour, defect: Defect, all: &[Contour], setting: &Setting) {
        if let Some(sketch) = &mut self.import.summary.sketch {
            match defect {
                Defect::Open => contour.gaps.iter().for_each(|[from, to]| sketch.add_defect(from.towards(*to, 0.5))),
                Defect::CrossesItself(at) | Defect::Crosses(_, at) => sketch.add_defect(at),
            }
        }
        let cause = match defect {
            Defect::Open => {
                let widest = contour.gaps.iter().max_by(|a, b| a[0].distance(a[1]).total_cmp(&b[0].distance(b[1])));
                let gap = widest.map(|&gap| self.gap(gap)).unwrap_or_default();
                match contour.gaps.len() {
                    1 => format!("does not close: there is {gap}"),
                    count => format!("does not close in {count} places: the widest is {gap}"),
                }
            }
            Defect::CrossesItself(at) => format!("crosses itself at {}", self.place(at)),
            Defect::Crosses(other, at) => {
                format!("crosses one on layer {} at {}", all[other].pen().layer, self.place(at))
            }
        };
        let piece = self.piece.as_ref().map_or(String::new(), |name| format!("piece \"{name}\": "));
        self.widest_mend = setting.widest_mend;
        self.broken.push((format!("{piece}the outline {} {cause}", self.describe(contour)), defect == Defect::Open));
    }

    fn describe(&self, contour: &Contour) -> String {
        let [width, height] = [contour.bounds.width(), contour.bounds.height()].map(readable);
        format!("of {width} × {height} {} on layer {}", self.import.units, contour.pen().layer)
    }

    pub fn gap(&self, [from, to]: [Point; 2]) -> String {
        let width = readable(from.distance(to));
        format!("a gap of {width} {} from {} to {}", self.import.units, self.place(from), self.place(to))
    }

    pub fn heap(&self, point: Point) -> Diagnostic {
        self.import.error(format!("thousands of outlines are piled up at {}", self.place(point)))
    }

    /// Gives the warnings, or the error if an outline is broken or none was found.
    pub fn conclude(mut self, has_no_items: bool) -> Result<()> {
        self.import.summary.table.rows = self.styles.rows();
        self.report_broken()?;
        // A file may hold only sizes that are not wanted, or only what the user has chosen to go on without.
        let is_expected = !self.import.summary.sizes.is_empty() && !self.import.options.drawing.sizes.is_empty()
            || !self.broken.is_empty() && self.import.options.drawing.skip_broken;
        if has_no_items && !is_expected {
            let help = "draw each part as a closed outline, seen from above; turn text and hatches into outlines";
            return Err(self
                .import
                .with_omissions(self.import.error("this drawing holds no closed outline to cut"))
                .help(help));
        }
        self.warn_of_frames();
        self.warn_of_styles();
        if !self.remarks.is_empty() {
            let warning = self.import.error("some lines can be read in more than one way");
            let note = |warning: Diagnostic, (remark, tally): (&Remark, _)| {
                warning.note(format!("{}: {}", remark.text(), told(tally)))
            };
            self.import.warn(self.remarks.iter().fold(warning, note));
        }
        Ok(())
    }

    fn report_broken(&mut self) -> Result<()> {
        let options = self.import.options;
        let has_open = self.broken.iter().any(|(_, is_open)| *is_open);
        let goes_on =
            options.drawing.skip_broken || options.allow_open && self.broken.iter().all(|(_, is_open)| *is_open);
        let outlines = counted(self.broken.len() as u64, "broken outline");
        let with_notes =
            |message: String| self.broken.iter().fold(self.import.error(message), |error, (text, _)| error.note(text));
        let mut error = match &self.broken[..] {
            [] => return Ok(()),
            _ if goes_on => {
                self.import.warn(with_notes(format!("left out, and not cut: {outlines}")));
                return Ok(());
            }
            [(only, _)] => self.import.error(only),
            _ => with_notes(format!("this drawing has {outlines}")),
        };
        let mut help = "mend the drawing, or go on without what is broken with `--skip-broken`".to_owned();
        if has_open {
            error = error.note(format!("gaps up to {} {} are closed", readable(self.widest_mend), self.import.units));
            help += "; `--join-tolerance` closes wider gaps, and `--allow-open` leaves them uncut";
        }
        if self.import.summary.table.rows.len() > 1 {
            error = error.note(&self.import.summary.table);
            help += "; `--cut-layers` chooses what is cut";
        }
        Err(error.help(help))
    }

    fn warn_of_frames(&mut self) {
        if !self.frames.is_empty() && self.import.options.drawing.frame != Some(true) {
            let frames = BTreeSet::from_iter(self.frames.iter().map(|frame| format!("the rectangle {frame}")));
            let warning = self.import.error(format!("taken for a frame, and not cut: {}", listed(frames)));
            self.import.warn(warning.help("if it is a part, give `--frame no`"));
        }
    }

    fn warn_of_styles(&mut self) {
        let kinds = [
            (
                &self.doubts,
                "closed lines that are drawn unlike the outline around them stay as drawn, and nothing is nested in them",
                "if they are holes, name their layer or colour and the outline's in `--cut-layers`; if not, in `--mark-layers`",
            ),
            (
                &self.odd_outlines,
                "outlines that are drawn unlike the others are taken for parts too",
                "if they are none, name their layer or colour in `--ignore-layers`",
            ),
        ];
        for (tallies, message, help) in kinds.into_iter().filter(|(tallies, ..)| !tallies.is_empty()) {
            let mut warning = self.import.error(message).help(help);
            for (&style, tally) in tallies.iter().take(MOST_LISTED) {
                let style = self.styles.get(style);
                let name = format!("layer {}, colour {}, {}", style.layer, style.colour, style.stroke_word());
                warning = warning.note(format!("{name} ('{}'): {}", style.selector(), told(tally)));
            }
            if tallies.len() > MOST_LISTED {
                warning = warning.note(format!("and {} more layers or colours", tallies.len() - MOST_LISTED));
            }
            self.import.warn(warning);
        }
    }
}

fn told(&(count, place): &(usize, Point)) -> String {
    if count == 1 { format!("one, at {place}") } else { format!("{count}, the first at {place}") }
}
