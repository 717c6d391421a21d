//! Reads the rows of a delimited file, and leaves out its comments and footnotes.

use super::column::is_value;
use super::layout::Layout;
use super::numerals::Mark;
use super::options::Header;
use super::records::{Record, Records};
use super::sheet::Sheet;
use super::{DataFile, Options};
use crate::base::{Fault, TextFile, counted, limits};
use crate::data::Term;

/// More lines than this at the end of a table are rows.
const MOST_FOOTNOTES: usize = 50;

pub struct Reader<'a> {
    file: &'a TextFile,
    options: &'a Options,
    /// From the first line that can be the header.
    records: Records<'a>,
    pub layout: Layout<'a>,
}

impl<'a> Reader<'a> {
    pub fn new(file: &'a TextFile, options: &'a Options) -> Self {
        let mut records = Records::new(&file.text);
        let declared = records.take_declared_separator();
        if let Header::Line(line) = options.header {
            records.skip_to(line);
        }
        let layout = Layout::find(&records, options.separator.or(declared), options);
        Self { file, options, records: records.split_at(layout.separator), layout }
    }

    /// `notes` gets what has been guessed or left out.
    pub fn rows(self, source: DataFile, notes: &mut Vec<Fault>) -> Result<Term, Fault> {
        let mut sheet = self.empty_sheet(source, notes)?;
        let has_header = self.options.header != Header::Absent;
        // `name, value` has a space after every separator, and that is no part of the cells.
        let is_spaced = self.layout.header().is_some_and(Record::is_spaced);
        let columns = self.layout.header().map_or(0, |header| header.cells.len());
        let add = |sheet: &mut Sheet, record: &Record<'_>| {
            let length = if has_header { record.width() } else { record.cells.len() };
            let cells = record.cells[..length].iter();
            let cells = cells.map(|cell| if is_spaced { unspaced(cell) } else { cell });
            sheet.push(record.number, record.line, cells)
        };

        // In one column of text, nothing tells a remark from a row.
        let may_have_remarks = columns > 1 || self.layout.has_values();
        let (mut comments, mut first_comment) = (0, None);
        let mut footnotes = Vec::new();
        let (mut records, mut cells) = (self.records.clone(), vec![""; columns]);
        let first_row = self.layout.titles + usize::from(has_header);
        for index in 0.. {
            if index >= first_row
                && columns > 1
                && footnotes.is_empty()
                && let Some([number, line]) = records.plain_row(&mut cells)
            {
                limits::check_rows(index + 1 - first_row)?;
                sheet.push(number, line, cells.iter().copied())?;
                continue;
            }
            let Some(record) = records.next() else { break };
            self.check_quotes(&record)?;
            if index < first_row {
                continue;
            }
            limits::check_rows(index + 1 - first_row)?;
            let is_sentence = record.is_spaced() && !is_spaced;
            let is_one_text = may_have_remarks && (record.width() == 1 || is_sentence);
            let is_misfit = is_one_text || (columns > 1 && record.cells.len() != columns);
            if record.starts_as_a_comment() && is_misfit {
                comments += 1;
                first_comment.get_or_insert(record.range());
                continue;
            }
            let is_apart =
                || !footnotes.is_empty() || record.follows_a_gap || opens_footnotes(&record);
            if is_one_text && is_apart() && footnotes.len() < MOST_FOOTNOTES {
                footnotes.push(record);
                continue;
            }
            // A row follows, so these were rows too.
            for row in footnotes.drain(..).chain([record]) {
                add(&mut sheet, &row)?;
            }
        }
        if !footnotes.iter().any(reads_as_a_footnote) {
            footnotes.drain(..).try_for_each(|row| add(&mut sheet, &row))?;
        }
        let help = "if it is a row, fill in another of its cells, and put a first `#` in quotes";
        let first_footnote = footnotes.first().map(Record::range);
        for (noun, count, range) in
            [("comment", comments, first_comment), ("footnote", footnotes.len(), first_footnote)]
        {
            let Some(range) = range else { continue };
            let mut message = format!("this line is taken for a {noun}, and is no row");
            if count > 1 {
                message += &format!("; likewise {}", counted(count - 1, "more line"));
            }
            notes.push(Fault::new(message, help).quoting(self.file, range));
        }
        sheet.into_rows()
    }

    fn empty_sheet(&self, source: DataFile, notes: &mut Vec<Fault>) -> Result<Sheet, Fault> {
        let usual_mark = if self.layout.separator == ';' { Mark::Comma } else { Mark::Point };
        let mut sheet = Sheet::new(source, usual_mark, self.options);
        if self.options.header == Header::Absent {
            return Ok(sheet);
        }
        let is_named =
            |header: &&Record<'_>| header.text.contains(|letter| !" \t;,".contains(letter));
        let Some(header) = self.layout.header().filter(is_named) else {
            let help = "start it with a row of column names, or correct `header` in [data]";
            return Err(Fault::new("the table has no header", help));
        };
        let first = self.layout.lacks_first_name.then_some("");
        let names =
            header.cells.iter().map(|name| if header.is_spaced() { unspaced(name) } else { name });
        sheet.name_columns(first.into_iter().chain(names));
        if self.options.header != Header::Guessed {
            return Ok(sheet);
        }
        notes.extend(self.layout.check_title(self.file, self.options)?);
        if self.layout.header_looks_like_a_row() {
            let line = header.line;
            let message = format!("line {line} is taken for the header, but may be a row");
            let help = format!("say which in [data], with `header = {line}` or `header = false`");
            let doubt = Fault::new(message, help).quoting(self.file, header.range());
            notes.push(doubt.clone());
            sheet.header_doubt = Some(doubt);
        }
        Ok(sheet)
    }

    fn check_quotes(&self, record: &Record<'_>) -> Result<(), Fault> {
        let Some(quote) = record.open_quote else { return Ok(()) };
        let help = "close it; inside quotes, write a quote twice";
        Err(Fault::new("a quote in this row is never closed", help)
            .quoting(self.file, quote..quote + 1))
    }
}

/// Whether it starts the footnotes even with no blank line above it.
fn opens_footnotes(record: &Record<'_>) -> bool {
    const OPENINGS: [&str; 8] =
        ["source:", "sources:", "note:", "notes:", "quelle:", "©", "___", "```"];
    let first = record.cells[0].trim().to_lowercase();
    OPENINGS.iter().any(|opening| first.starts_with(opening))
}

/// `Buy milk` is more likely a row that lacks its other cells.
fn reads_as_a_footnote(record: &Record<'_>) -> bool {
    let first = record.cells[0].trim();
    let is_labelled = first.contains(": ") || first.contains(" = ") || first.starts_with('*');
    let is_a_sentence = first.ends_with([':', '.']) || first.split(' ').count() > 3;
    !is_value(first) && (opens_footnotes(record) || is_labelled || is_a_sentence)
}

/// After a space, quotes with no separator between them have been left in the cell.
fn unspaced(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}
