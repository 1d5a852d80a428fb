//! What the columns of a cut list mean, from their usual names.

use super::Cell;
use super::measure::millimetres_in;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    Name,
    Length,
    Width,
    Height,
    /// Both in one cell, as `600 x 400`.
    Size,
    Quantity,
    Material,
    Thickness,
    Grain,
    Rotates,
    Price,
}

/// Names in lower case, without spaces and punctuation. An earlier one wins where two columns mean the same.
const NAMES: &[(Column, &str)] = &[
    (
        Column::Name,
        "name partname label part item piece panel component bezeichnung teil bauteil nom désignation designation nombre pieza nome naam nazwa название 名前 名称 品名 部品名 description partid partno partnumber id ref reference code pos no",
    ),
    (
        Column::Length,
        "cuttinglength cutlength length len l long länge laenge lange longueur largo longitud lunghezza lengte comprimento długość длина 長さ 长度 长 x",
    ),
    (
        Column::Width,
        "cuttingwidth cutwidth width wid w wide breite b largeur ancho larghezza breedte largura szerokość ширина 幅 宽度 宽 y depth tiefe",
    ),
    (Column::Height, "height h high höhe hoehe hauteur alto altura altezza hoogte wysokość высота 高さ 高度 高"),
    (Column::Size, "size dimensions dimension lxw maße masse abmessung"),
    (
        Column::Quantity,
        "quantity qty qnty quant count copies pcs pieces amount demand noof numberof anzahl menge stück stueck stk quantité quantite qté qte nombrede cantidad quantità quantita aantal quantidade ilość количество колво 数量 個数 枚数 q n num number",
    ),
    (
        Column::Material,
        "material materialname matériau matière materiale materiaal werkstoff materiał материал 材料 材質",
    ),
    (
        Column::Thickness,
        "cuttingthickness thickness thick thk t dicke stärke staerke épaisseur epaisseur espesor grosor spessore dikte grubość толщина 厚さ 厚度",
    ),
    (Column::Grain, "grain graindirection maserung fil veta 木目"),
    (Column::Rotates, "rotate canrotate rotatable rotation allowrotation drehbar"),
    (Column::Price, "value cost price profit preis prix precio"),
];

/// A column that is understood.
#[derive(Clone, Copy)]
pub(super) struct Heading {
    pub index: usize,
    /// Millimetres in the unit that the heading names.
    pub unit: Option<f64>,
}

pub(super) struct Header {
    headings: Vec<(Column, Heading)>,
    /// The headings that are not understood.
    pub others: Vec<String>,
}

impl Header {
    /// `None` unless the row names the two sides of a part.
    pub fn recognise(row: &[Cell]) -> Option<Self> {
        let mut ranked: Vec<_> =
            row.iter().enumerate().filter_map(|(index, cell)| meaning(&cell.to_string(), index)).collect();
        ranked.sort_by_key(|(rank, ..)| *rank);
        let mut header = Self { headings: Vec::new(), others: Vec::new() };
        for (_, column, heading) in ranked {
            header.headings.extend(header.find(column).is_none().then_some((column, heading)));
        }
        // Beside a length and a width, a height is the thickness. Otherwise it is the side that is missing, along y.
        let renames: &[_] = match (header.find(Column::Length), header.find(Column::Width), header.find(Column::Height))
        {
            (Some(_), Some(_), _) => &[(Column::Height, Column::Thickness)],
            (Some(_), None, Some(_)) => &[(Column::Height, Column::Width)],
            (None, Some(_), Some(_)) => &[(Column::Width, Column::Length), (Column::Height, Column::Width)],
            _ => header.find(Column::Size).filter(|_| header.headings.len() > 1).map(|_| &[][..])?,
        };
        for (old, new) in renames {
            header.headings.iter_mut().filter(|(column, _)| column == old).for_each(|(column, _)| *column = *new);
        }
        let is_known = |index: usize| header.headings.iter().any(|(_, heading)| heading.index == index);
        let others = row.iter().enumerate().filter(|(index, cell)| !cell.is_empty() && !is_known(*index));
        header.others = others.map(|(_, cell)| cell.to_string()).collect();
        Some(header)
    }

    /// Takes the units from a row that gives them, as in `,mm,mm,pcs`. Says whether it is one.
    pub fn take_units(&mut self, row: &[Cell]) -> bool {
        let unit = |heading: Heading| {
            millimetres_in(row.get(heading.index)?.to_string().to_lowercase().trim_matches(['(', ')', '[', ']']))
        };
        let mut sides =
            self.headings.iter().filter(|(column, _)| [Column::Length, Column::Width, Column::Size].contains(column));
        let gives_units = sides.all(|(_, heading)| unit(*heading).is_some());
        if gives_units {
            self.headings.iter_mut().for_each(|(_, heading)| heading.unit = unit(*heading));
        }
        gives_units
    }

    pub fn find(&self, wanted: Column) -> Option<Heading> {
        self.headings.iter().find(|(column, _)| *column == wanted).map(|(_, heading)| *heading)
    }
}

fn meaning(heading: &str, index: usize) -> Option<(usize, Column, Heading)> {
    let heading = heading.to_lowercase();
    let words = |text: &str| -> Vec<String> {
        text.split(|letter: char| !letter.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .map(str::to_owned)
            .collect()
    };
    let all = words(&heading);
    let unit =
        all.iter().skip(1).rev().find_map(|word| millimetres_in(word)).or(heading.contains(['"', '″']).then_some(25.4));
    let mut name = words(heading.split(['(', '[', '（']).next()?);
    while name.len() > 1 && name.pop_if(|word| millimetres_in(word).is_some()).is_some() {}
    // `Finished length` and `part_width` are still a length and a width.
    let qualifies = |word: &String| {
        ["part", "piece", "panel", "item", "finished", "final", "net", "total", "sheet"].contains(&word.as_str())
    };
    let spellings =
        [name.concat(), if name.first().is_some_and(qualifies) { name[1..].concat() } else { String::new() }];
    spellings.iter().enumerate().find_map(|(looseness, spelling)| {
        NAMES.iter().find_map(|(column, names)| {
            let rank = names.split(' ').position(|name| name == spelling)?;
            Some((100 * looseness + rank, *column, Heading { index, unit }))
        })
    })
}
