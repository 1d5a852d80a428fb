//! A table as text, CSV or HTML.

pub(super) enum Cell {
    Text(String),
    Count(u64),
    /// With the decimals that people are shown. What is not a number is left blank.
    Number(f64, usize),
}

pub(super) struct Table {
    pub head: &'static [&'static str],
    pub rows: Vec<Vec<Cell>>,
}

impl Cell {
    fn shown(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Count(count) => count.to_string(),
            &Self::Number(number, decimals) if number.is_finite() => format!("{number:.decimals$}"),
            Self::Number(..) => String::new(),
        }
    }

    fn is_text(&self) -> bool {
        matches!(self, Self::Text(_))
    }
}

impl Table {
    /// For each column that says something, whether it is text, and its heading and cells.
    fn columns(&self) -> Vec<(bool, Vec<String>)> {
        let column = |(index, heading): (usize, &&str)| {
            let cells = self.rows.iter().map(|row| &row[index]);
            let shown = [heading.to_string()].into_iter().chain(cells.clone().map(Cell::shown)).collect::<Vec<_>>();
            let is_idle = shown[1..].iter().all(|cell| cell.is_empty() || (cell == "0" && *heading != "reached"));
            let is_text = cells.clone().any(Cell::is_text);
            (is_text || !is_idle).then_some((is_text, shown))
        };
        self.head.iter().enumerate().filter_map(column).collect()
    }

    pub fn text(&self) -> String {
        let mut lines = vec![String::new(); self.rows.len() + 1];
        for (is_text, cells) in self.columns() {
            let width = cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
            for (line, cell) in lines.iter_mut().zip(cells) {
                *line += &if is_text { format!("{cell:width$}  ") } else { format!("{cell:>width$}  ") };
            }
        }
        lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
    }

    pub fn html(&self) -> String {
        let columns = self.columns();
        let line = |row: usize| {
            let tag = if row == 0 { "th" } else { "td" };
            let cell = |(is_text, cells): &(bool, Vec<String>)| {
                format!("<{tag}{}>{}</{tag}>", if *is_text { " class=\"text\"" } else { "" }, escaped(&cells[row]))
            };
            format!("<tr>{}</tr>\n", columns.iter().map(cell).collect::<String>())
        };
        format!("<table>\n{}</table>\n", (0..=self.rows.len()).map(line).collect::<String>())
    }

    /// With every column, and numbers in full.
    pub fn csv(&self) -> Vec<u8> {
        let field = |cell: &Cell| match cell {
            // A spreadsheet would take it for a formula.
            Cell::Text(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => format!("'{text}"),
            Cell::Number(number, _) if number.is_finite() => number.to_string(),
            other => other.shown(),
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        let _ = writer.write_record(self.head.iter().map(|name| name.replace('±', "margin").replace(' ', "_")));
        self.rows.iter().for_each(|row| _ = writer.write_record(row.iter().map(field)));
        let text = String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default();
        // Without the mark, Excel takes UTF-8 for a code page.
        if text.is_ascii() { text } else { format!("\u{feff}{text}") }.into()
    }
}

pub(super) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
