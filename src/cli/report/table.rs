//! Rows and columns as aligned text, Markdown and CSV.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

pub struct TextTable {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl TextTable {
    pub fn lines(&self) -> Vec<String> {
        let columns = Columns::fitting(&self.header, &self.rows);
        [&self.header].into_iter().chain(&self.rows).map(|row| columns.line(row)).collect()
    }

    pub fn is_numeric(&self, column: usize) -> bool {
        is_numeric(&self.rows, column)
    }
}

/// Whether every cell is a number, a count such as "3 of 16", a dash, or empty.
fn is_numeric(rows: &[Vec<String>], column: usize) -> bool {
    rows.iter().all(|row| row[column].chars().all(|c| c.is_ascii_digit() || "-., of".contains(c)))
}

/// For each column its width, and whether it is aligned to the right.
pub struct Columns(Vec<(usize, bool)>);

impl Columns {
    pub fn fitting(header: &[String], rows: &[Vec<String>]) -> Self {
        let column = |(index, name): (usize, &String)| {
            let width = rows.iter().map(|row| row[index].width()).fold(name.width(), usize::max);
            (width, is_numeric(rows, index))
        };
        Self(header.iter().enumerate().map(column).collect())
    }

    fn padded(&self, row: &[String]) -> Vec<String> {
        let pad = |(cell, &(width, is_right)): (&String, &(usize, bool))| {
            let padding = " ".repeat(width.saturating_sub(cell.width()));
            if is_right { padding + cell } else { cell.clone() + &padding }
        };
        row.iter().zip(&self.0).map(pad).collect()
    }

    pub fn line(&self, row: &[String]) -> String {
        self.padded(row).join("  ").trim_end().to_owned()
    }

    /// The cells must be escaped already.
    pub fn markdown_line(&self, row: &[String]) -> String {
        format!("| {} |", self.padded(row).join(" | "))
    }

    pub fn markdown_rule(&self) -> String {
        let rule = |&(width, is_right): &(usize, bool)| {
            "-".repeat(width + 1) + if is_right { ":" } else { "-" }
        };
        format!("|{}|", self.0.iter().map(rule).collect::<Vec<_>>().join("|"))
    }
}

pub fn write_csv_row(out: &mut dyn Write, row: &[String]) -> io::Result<()> {
    let field = |cell: &String| {
        let needs_quotes = cell.contains([',', '"', '\n']);
        if needs_quotes { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell.clone() }
    };
    writeln!(out, "{}", row.iter().map(field).collect::<Vec<_>>().join(","))
}
