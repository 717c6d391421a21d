//! Reads TOML 1.1 in one pass, and stops at the first error.
//!
//! The `toml` crate takes 50 to 100 times a document's size in memory, which a generated scene
//! cannot afford. Here a long list keeps only the places of its tables, and `unfold` parses each
//! again when its turn comes. `toml_parser` decodes the strings and numbers.

mod explain;
mod quick;
mod scanner;
mod tables;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use scanner::{Key, Scanner};
use tables::OpenTable;

use super::{Data, Entry, Table, Value};
use crate::base::limits::{Allowance, COORDINATE};
use crate::base::{Fault, Span, TextFile, limits};

/// The tables of a list are folded from this many bytes into what is parsed.
const FOLD_AFTER_BYTES: usize = 64 * 1024;
/// Leaves room for the deepest groups, each of which is a table in a list.
const MOST_NESTED: usize = 160;
const MOST_KEY_PARTS: usize = 80;
/// The memory of a key with its value, and of a table that is still open, in plain values.
const KEY_WEIGHT: usize = 3;
const TABLE_WEIGHT: usize = 20;

pub fn parse(file: &Arc<TextFile>) -> Result<Table, Fault> {
    Parser::new(file, 0, FOLD_AFTER_BYTES).document()
}

/// For the first lines of a file: the entries up to any error, and whether a header is among them.
pub fn parse_start(file: &Arc<TextFile>) -> (Table, bool) {
    let (mut parser, mut root) = (Parser::new(file, 0, FOLD_AFTER_BYTES), OpenTable::default());
    let has_a_header = parser.section(&mut root).is_ok() && parser.scanner.peek().is_some();
    if has_a_header {
        let _ = parser.headed_sections(&mut root);
    }
    (root.close(), has_a_header)
}

/// Whether `key`, in any letter case or spelt with escapes, can be in `text`. It spares parsing.
pub fn may_have_key(text: &str, key: &str) -> bool {
    text.as_bytes().windows(key.len()).any(|word| word.eq_ignore_ascii_case(key.as_bytes()))
        || ["\\u", "\\U", "\\x"].iter().any(|escape| text.contains(escape))
}

/// The table at `span`, which `parse` has folded.
pub fn unfold(file: &Arc<TextFile>, span: Span) -> Table {
    let has_header = file.text.as_bytes()[span.range().start] == b'[';
    if let Some(table) = has_header.then(|| quick::table(file, span.range().end)).flatten() {
        return table;
    }
    let mut parser = Parser::new(file, span.range().start, FOLD_AFTER_BYTES);
    parser.folded_table().expect("a folded table has been parsed before")
}

struct Parser<'a> {
    file: &'a Arc<TextFile>,
    scanner: Scanner<'a>,
    fold_from: usize,
    depth: usize,
    /// What is in memory.
    held: Allowance,
}

impl<'a> Parser<'a> {
    fn new(file: &'a Arc<TextFile>, start: usize, fold_after: usize) -> Self {
        Self {
            file,
            scanner: Scanner::new(file, start),
            fold_from: start + fold_after,
            depth: 0,
            held: limits::TOML_VALUES,
        }
    }

    fn document(mut self) -> Result<Table, Fault> {
        let mut root = OpenTable::default();
        self.section(&mut root)?;
        self.headed_sections(&mut root)?;
        Ok(root.close())
    }

    fn headed_sections(&mut self, root: &mut OpenTable) -> Result<(), Fault> {
        while self.scanner.peek().is_some() {
            let start = self.scanner.offset();
            let fold = Some(self.file).filter(|_| start >= self.fold_from);
            let Some((key, end)) = quick::list_header(self.file, start) else {
                self.any_section(root, fold)?;
                continue;
            };
            self.scanner = Scanner::new(self.file, end + 1);
            self.list_section(root.append(key, self.file.span(start..end), fold)?, fold.is_some())?;
        }
        Ok(())
    }

    /// A header and its lines.
    fn any_section(
        &mut self,
        root: &mut OpenTable,
        fold: Option<&Arc<TextFile>>,
    ) -> Result<(), Fault> {
        let start = self.scanner.offset();
        let (parents, key, is_list) = self.header()?;
        let span = self.scanner.span_from(start);
        self.scanner.end_line()?;
        self.hold((KEY_WEIGHT + TABLE_WEIGHT) * (parents.len() + usize::from(!is_list)), span)?;
        let parent = root.parent_of_header(parents)?;
        match is_list {
            true => self.list_section(parent.append(key, span, fold)?, fold.is_some()),
            false => self.section(parent.define(key, span)?),
        }
    }

    /// The lines of a table that will be folded need only be checked.
    fn list_section(&mut self, table: &mut OpenTable, is_folded: bool) -> Result<(), Fault> {
        let before = self.held;
        match is_folded.then(|| quick::end_of_section(self.file, self.scanner.offset())).flatten() {
            Some(end) => self.scanner = Scanner::new(self.file, end),
            None => self.section(table)?,
        }
        if is_folded {
            self.held = before;
        }
        Ok(())
    }

    fn hold(&mut self, weight: usize, span: Span) -> Result<(), Fault> {
        self.held.take(weight).map_err(|fault| fault.at(span))
    }

    fn folded_table(&mut self) -> Result<Table, Fault> {
        if self.scanner.peek() == Some(b'{') {
            return self.inline_table();
        }
        self.header()?;
        let mut table = OpenTable::default();
        self.section(&mut table)?;
        Ok(table.close())
    }

    /// Its key, and whether it has two brackets.
    fn header(&mut self) -> Result<(Vec<Key>, Key, bool), Fault> {
        self.scanner.take(b'[');
        let is_list = self.scanner.take(b'[');
        let (parents, key) = self.dotted_key()?;
        if self.scanner.take(b']') && (!is_list || self.scanner.take(b']')) {
            return Ok((parents, key, is_list));
        }
        Err(self.scanner.expected(if is_list { "`]]`" } else { "`]`" }))
    }

    /// The lines up to the next header.
    fn section(&mut self, table: &mut OpenTable) -> Result<(), Fault> {
        loop {
            self.scanner.skip_blank_lines()?;
            if matches!(self.scanner.peek(), None | Some(b'[')) {
                return Ok(());
            }
            if let Some((Entry { key, key_span, value }, next)) =
                quick::entry(self.file, self.scanner.offset())
            {
                self.hold(KEY_WEIGHT, key_span)?;
                table.insert(Key { name: key, span: key_span }, value)?;
                self.scanner = Scanner::new(self.file, next);
                continue;
            }
            self.key_and_value(table, false)?;
            self.scanner.end_line()?;
        }
    }

    fn key_and_value(&mut self, table: &mut OpenTable, is_inline: bool) -> Result<(), Fault> {
        let (parents, key) = self.dotted_key()?;
        // The `toml` crate allows line breaks around the `=` of an inline table, so scenes may.
        let skip = |scanner: &mut Scanner<'_>| match is_inline {
            true => scanner.skip_blank_lines(),
            false => Ok(()),
        };
        skip(&mut self.scanner)?;
        if !self.scanner.take(b'=') {
            return Err(self.scanner.expected("`=`"));
        }
        self.scanner.skip_spaces();
        skip(&mut self.scanner)?;
        self.hold(KEY_WEIGHT + (KEY_WEIGHT + TABLE_WEIGHT) * parents.len(), key.span)?;
        self.depth += parents.len();
        let value = self.value()?;
        self.depth -= parents.len();
        table.parent_of_key(parents)?.insert(key, value)
    }

    /// The parts before the last dot, and the last part.
    fn dotted_key(&mut self) -> Result<(Vec<Key>, Key), Fault> {
        let (mut parents, mut key) = (Vec::new(), self.scanner.key()?);
        while self.scanner.take(b'.') {
            if parents.len() + 1 == MOST_KEY_PARTS {
                return Err(too_deep(key.span));
            }
            parents.push(std::mem::replace(&mut key, self.scanner.key()?));
        }
        Ok((parents, key))
    }

    fn value(&mut self) -> Result<Value, Fault> {
        let start = self.scanner.offset();
        if self.depth > MOST_NESTED {
            return Err(too_deep(self.scanner.span_from(start)));
        }
        self.depth += 1;
        let data = match self.scanner.peek() {
            Some(b'[') => Data::List(self.list()?),
            Some(b'{') => Data::Table(self.inline_table()?),
            _ => self.scanner.scalar()?,
        };
        self.depth -= 1;
        Ok(Value { span: self.scanner.span_from(start), data })
    }

    fn list(&mut self) -> Result<Vec<Value>, Fault> {
        let mut items = Vec::with_capacity(2);
        self.separated(b']', |parser| {
            let before = parser.held;
            let item = parser.value()?;
            let item = parser.compact(item);
            match item.data {
                Data::Folded(_) | Data::Pair(_) => parser.held = before,
                Data::List(_) => parser.hold(1, item.span)?,
                _ => {}
            }
            parser.hold(1, item.span)?;
            items.push(item);
            Ok(())
        })?;
        items.shrink_to_fit();
        Ok(items)
    }

    fn compact(&self, item: Value) -> Value {
        let coordinate = |value: &Value| value.number().filter(|number| number.abs() <= COORDINATE);
        let data = match &item.data {
            _ if item.span.range().start < self.fold_from => None,
            Data::Table(_) => Some(Data::Folded(self.file.clone())),
            Data::List(pair) if pair.len() == 2 => {
                coordinate(&pair[0]).zip(coordinate(&pair[1])).map(|pair| Data::Pair(pair.into()))
            }
            _ => None,
        };
        Value { span: item.span, data: data.unwrap_or(item.data) }
    }

    fn inline_table(&mut self) -> Result<Table, Fault> {
        let mut table = OpenTable::default();
        self.separated(b'}', |parser| parser.key_and_value(&mut table, true))?;
        Ok(table.close())
    }

    /// From an opening bracket to `close`, with commas between the items.
    fn separated(
        &mut self,
        close: u8,
        mut item: impl FnMut(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let open = self.scanner.advance();
        let mut may_go_on = true;
        loop {
            self.scanner.skip_blank_lines()?;
            match self.scanner.peek() {
                None => return Err(explain::unclosed(self.file, open, close)),
                Some(found) if found == close => break,
                Some(_) if may_go_on => item(self)?,
                Some(_) => {
                    return Err(self.scanner.expected(&format!("`,` or `{}`", char::from(close))));
                }
            }
            self.scanner.skip_blank_lines()?;
            may_go_on = self.scanner.take(b',');
        }
        self.scanner.advance();
        Ok(())
    }
}

fn too_deep(span: Span) -> Fault {
    Fault::new("tables and lists are nested too deeply here", "nest fewer of them").at(span)
}
