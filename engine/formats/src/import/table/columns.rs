//! What the columns of a list mean, from their headings.

use super::measure::millimetres_in;
use super::part::names_a_drawing;
use super::words::{self, Words};
use super::{Cell, Line};

/// Added to the rank of a heading that is known only without some of its words.
const LOOSENESS: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    Name,
    /// A row's or a part's number, which names it if nothing else does.
    Number,
    Length,
    Width,
    Height,
    /// Both sides in one cell, as `600 x 400`.
    Size,
    File,
    Quantity,
    /// The quantity if there is no other, and its cells are whole numbers.
    PerhapsQuantity,
    Material,
    /// It tells materials apart as their names do.
    Colour,
    Thickness,
    /// What sort of thing the row lists, such as sheet goods or hardware.
    Kind,
    Grain,
    Rotates,
    Price,
    Priority,
    Spare,
    Enabled,
    Disabled,
    /// The banding of one side of the part as it is drawn.
    Band(&'static str),
    /// The same, for a part that stands with its length upright.
    UprightBand(&'static str),
    /// All banded sides in one cell, as `L1 W2`.
    Banding,
    BandMaterial,
    /// An amount that the list's own program adds to the size.
    Allowance,
    /// Known to be none of the above. It travels with the part.
    Other,
    /// A program's bookkeeping.
    Ignored,
}

impl Column {
    /// By its name in the conventions.
    pub fn named(name: &str) -> Option<Self> {
        let side = |prefix: &str| {
            ["left", "right", "top", "bottom"].into_iter().find(|&side| name.strip_prefix(prefix) == Some(side))
        };
        Some(match name {
            "name" => Self::Name,
            "number" => Self::Number,
            "length" => Self::Length,
            "width" => Self::Width,
            "height" => Self::Height,
            "size" => Self::Size,
            "file" => Self::File,
            "quantity" => Self::Quantity,
            "perhaps_quantity" => Self::PerhapsQuantity,
            "material" => Self::Material,
            "colour" => Self::Colour,
            "thickness" => Self::Thickness,
            "kind" => Self::Kind,
            "grain" => Self::Grain,
            "rotates" => Self::Rotates,
            "price" => Self::Price,
            "priority" => Self::Priority,
            "spare" => Self::Spare,
            "enabled" => Self::Enabled,
            "disabled" => Self::Disabled,
            "banding" => Self::Banding,
            "band_material" => Self::BandMaterial,
            "allowance" => Self::Allowance,
            "other" => Self::Other,
            "ignored" => Self::Ignored,
            _ => return side("band_").map(Self::Band).or(side("upright_band_").map(Self::UprightBand)),
        })
    }

    /// Whether every column that has this meaning keeps it, and not just the likeliest.
    fn may_repeat(self) -> bool {
        matches!(self, Self::Kind | Self::Allowance | Self::Other | Self::Ignored)
    }
}

#[derive(Clone)]
pub(super) struct Heading {
    pub index: usize,
    pub title: String,
    /// What the title says, whether or not another column says so too.
    pub meanings: Vec<(usize, Column)>,
    /// What the column is read as. With none, it travels with the part.
    pub role: Option<Column>,
    /// Millimetres in the unit that the title names.
    pub unit: Option<f64>,
}

#[derive(Clone)]
pub(super) struct Header {
    /// One for each cell. The side along x has the role of the length, and that along y of the width.
    pub headings: Vec<Heading>,
    /// How many lines it takes up.
    pub depth: usize,
}

impl Heading {
    pub fn may_mean(&self, wanted: Column) -> bool {
        self.meanings.iter().any(|&(_, column)| column == wanted)
    }
}

impl Header {
    /// The header that begins on the first of these lines, if that names the sides of a part or its drawing.
    pub fn at(lines: &[Line], words: &Words) -> Option<Self> {
        let first = lines.first()?;
        let alone = Self::recognise(&first.cells, &lines[1..], words);
        // A heading such as `Size` may span others in the row below.
        let second = lines.get(1).filter(|second| !second.cells.iter().any(Cell::is_amount));
        let stacked = second.filter(|_| first.filled().count() > 1).and_then(|second| {
            let lower = |index: usize| second.cells.get(index).filter(|cell| !cell.is_empty());
            let cell = |index: usize| lower(index).or(first.cells.get(index)).cloned().unwrap_or(Cell::text(""));
            let cells: Vec<Cell> = (0..first.cells.len().max(second.cells.len())).map(cell).collect();
            let both = Self::recognise(&cells, &lines[2..], words)?;
            let singly = [alone.clone(), Self::recognise(&second.cells, &lines[2..], words)];
            let knows_more = singly.iter().flatten().all(|header| header.known_count() < both.known_count());
            knows_more.then_some(Self { depth: 2, ..both })
        });
        let mut header = stacked.or(alone)?;
        header.depth += usize::from(lines.get(header.depth).is_some_and(|line| header.take_units(&line.cells)));
        Some(header)
    }

    fn recognise(cells: &[Cell], below: &[Line], words: &Words) -> Option<Self> {
        let headings = cells.iter().enumerate().map(|(index, cell)| heading(index, cell.to_string(), words));
        let mut header = Self { headings: headings.collect(), depth: 1 };
        let likeliest = header.headings.iter().filter_map(|heading| Some((*heading.meanings.first()?, heading.index)));
        let mut ranked: Vec<_> = likeliest.collect();
        ranked.sort_by_key(|&((rank, _), _)| rank);
        for ((_, column), index) in ranked {
            header.headings[index].role = (column.may_repeat() || !header.has(column)).then_some(column);
        }
        // Beside a length and a width, a height is the thickness. Otherwise it is the side that is missing, along y.
        match [Column::Length, Column::Width, Column::Height].map(|column| header.has(column)) {
            [true, true, _] => {
                header.recast(Column::Height, (!header.has(Column::Thickness)).then_some(Column::Thickness));
                header.recast(Column::Size, None);
            }
            [true, false, true] => header.recast(Column::Height, Some(Column::Width)),
            [false, true, true] => {
                header.recast(Column::Width, Some(Column::Length));
                header.recast(Column::Height, Some(Column::Width));
            }
            _ => {
                [Column::Length, Column::Width, Column::Height].into_iter().for_each(|side| header.recast(side, None));
            }
        }
        if !header.has_sides() && !header.has(Column::File) && header.known_count() > 0 {
            let drawing = below.first()?.cells.iter().position(|cell| names_a_drawing(&cell.to_string()))?;
            header.headings.get_mut(drawing)?.role = Some(Column::File);
        }
        // A line such as `File: kitchen.skp` above the list is no header.
        let lists_drawings = header.find(Column::File).is_some_and(|file| {
            let first = below.first().and_then(|line| line.cells.get(file.index));
            header.known_count() > 1 || first.is_some_and(|cell| names_a_drawing(&cell.to_string()))
        });
        (header.has_sides() && header.known_count() > 1 || lists_drawings).then_some(header)
    }

    /// Takes the units from a row that gives them, as in `,mm,mm,pcs`. Says whether it is one.
    fn take_units(&mut self, row: &[Cell]) -> bool {
        let unit = |heading: &Heading| {
            millimetres_in(row.get(heading.index)?.to_string().to_lowercase().trim_matches(['(', ')', '[', ']']))
        };
        let gives_units = self.has_sides() && self.sides().all(|heading| unit(heading).is_some());
        if gives_units {
            self.headings.iter_mut().for_each(|heading| heading.unit = unit(heading));
        }
        gives_units
    }

    pub fn recast(&mut self, old: Column, new: Option<Column>) {
        self.headings.iter_mut().filter(|heading| heading.role == Some(old)).for_each(|heading| heading.role = new);
    }

    pub fn find(&self, wanted: Column) -> Option<&Heading> {
        self.headings.iter().find(|heading| heading.role == Some(wanted))
    }

    pub fn has(&self, wanted: Column) -> bool {
        self.find(wanted).is_some()
    }

    /// The columns that give the size.
    pub fn sides(&self) -> impl Iterator<Item = &Heading> {
        [Column::Length, Column::Width, Column::Size].into_iter().filter_map(|column| self.find(column))
    }

    pub fn has_sides(&self) -> bool {
        self.sides().next().is_some()
    }

    /// Whether the side along y is headed as a height.
    pub fn has_height(&self) -> bool {
        self.find(Column::Width).is_some_and(|heading| heading.may_mean(Column::Height))
    }

    pub fn known_count(&self) -> usize {
        self.headings.iter().filter(|heading| heading.role.is_some()).count()
    }
}

fn heading(index: usize, title: String, words: &Words) -> Heading {
    let is_a_unit = |word: &String| millimetres_in(word).is_some();
    let named_unit = words::split(&title).iter().skip(1).rev().find_map(|word| millimetres_in(word));
    let unit = named_unit.or(title.contains(['"', '″']).then_some(25.4));
    let mut name = words::split(title.split(['(', '[', '（']).next().unwrap_or_default());
    while name.len() > 1 && name.pop_if(|word| is_a_unit(word)).is_some() {}
    let exact = [words.columns(&title), words.columns(&name.concat())].into_iter().find(|found| !found.is_empty());
    let meanings = exact.map_or_else(|| loose_meanings(&name, words), <[_]>::to_vec);
    Heading { index, title, meanings, role: None, unit }
}

/// `Finished length` is still a length, and `number of parts required` a quantity.
fn loose_meanings(name: &[String], words: &Words) -> Vec<(usize, Column)> {
    let qualifies = |word: &&String| words.means(word, "qualifier");
    let leading = name.iter().take_while(qualifies).count();
    let trailing = name.iter().rev().take_while(qualifies).count();
    let cuts = (0..=leading.min(3)).flat_map(|start| (0..=trailing.min(3)).map(move |end| start..name.len() - end));
    let mut known = cuts.filter(|cut| !cut.is_empty()).map(|cut| words.columns(&name[cut].concat()));
    let meanings = known.find(|meanings| !meanings.is_empty()).unwrap_or_default().iter();
    // `Sheet number` counts nothing.
    let sound = meanings.filter(|(_, column)| *column != Column::PerhapsQuantity);
    sound.map(|&(rank, column)| (rank + LOOSENESS, column)).collect()
}
