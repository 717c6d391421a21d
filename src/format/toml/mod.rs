//! Reads TOML 1.1 in one pass, and stops at the first error.
//!
//! The `toml` crate takes 50 to 100 times a document's size in memory, which a generated scene
//! cannot afford. Here the tables of a long list are *folded*: each is checked, only its place
//! is kept, and `unfold` parses it again when it is needed.
//!
//! This file has the grammar, `scanner` the tokens (decoded by `toml_parser`), and `tables` the rules
//! for adding keys. `quick` is a fast path for the plainest lines, and `explain` words the errors.

mod explain;
mod quick;
mod scanner;
mod tables;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use scanner::{KeyPart, Scanner};
use tables::OpenTable;

use super::{Data, Entry, Table, Value};
use crate::base::limits::{Allowance, COORDINATE};
use crate::base::{Fault, Span, TextFile, limits};

/// The tables of a list are folded from this many bytes into what is parsed.
const FOLD_AFTER_BYTES: usize = 64 * 1024;
/// Leaves room for the deepest groups, each of which is a table in a list.
const MOST_NESTED: usize = 160;
const MOST_KEY_PARTS: usize = 80;
/// The memory of a key with its value, and of an open table, where a plain value counts as 1.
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
    let (text, key) = (text.as_bytes(), key.as_bytes());
    let [lower, upper] = [key[0].to_ascii_lowercase(), key[0].to_ascii_uppercase()];
    memchr::memchr3_iter(lower, upper, b'\\', text).any(|start| match &text[start..] {
        [b'\\', b'u' | b'U' | b'x', ..] => true,
        rest => rest.get(..key.len()).is_some_and(|word| word.eq_ignore_ascii_case(key)),
    })
}

/// The table at `span`, which `parse` has folded.
pub fn unfold(file: &Arc<TextFile>, span: Span) -> Table {
    let has_header = file.text.as_bytes()[span.range().start] == b'[';
    if has_header && let Some(table) = quick::table(file, span.range().end) {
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
    /// How many more values may be kept in memory.
    allowance: Allowance,
}

impl<'a> Parser<'a> {
    fn new(file: &'a Arc<TextFile>, start: usize, fold_after: usize) -> Self {
        let scanner = Scanner::new(file, start);
        let fold_from = start + fold_after;
        Self { file, scanner, fold_from, depth: 0, allowance: limits::TOML_VALUES }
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
            let Some((key, end)) = quick::list_header(self.file, start) else {
                self.any_section(root)?;
                continue;
            };
            let fold = (start >= self.fold_from).then_some(self.file);
            self.scanner = Scanner::new(self.file, end + 1);
            self.list_section(root.append(key, self.file.span(start..end), fold)?, fold.is_some())?;
        }
        Ok(())
    }

    /// A header and its lines.
    fn any_section(&mut self, root: &mut OpenTable) -> Result<(), Fault> {
        let start = self.scanner.offset();
        let fold = (start >= self.fold_from).then_some(self.file);
        let (parents, key, is_list) = self.header()?;
        let span = self.scanner.span_from(start);
        self.scanner.end_line()?;
        self.charge((KEY_WEIGHT + TABLE_WEIGHT) * (parents.len() + usize::from(!is_list)), span)?;
        let parent = root.parent_of_header(parents)?;
        if is_list {
            self.list_section(parent.append(key, span, fold)?, fold.is_some())
        } else {
            self.section(parent.define(key, span)?)
        }
    }

    /// The lines under `[[key]]`. Those of a folded table are only checked, and cost no allowance.
    fn list_section(&mut self, table: &mut OpenTable, is_folded: bool) -> Result<(), Fault> {
        if !is_folded {
            return self.section(table);
        }
        let before = self.allowance;
        match quick::end_of_section(self.file, self.scanner.offset()) {
            Some(end) => self.scanner = Scanner::new(self.file, end),
            None => self.section(table)?,
        }
        self.allowance = before;
        Ok(())
    }

    fn charge(&mut self, weight: usize, span: Span) -> Result<(), Fault> {
        self.allowance.take(weight).map_err(|fault| fault.at(span))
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

    /// Returns the parts before the last dot, the last part, and whether the brackets are double.
    fn header(&mut self) -> Result<(Vec<KeyPart>, KeyPart, bool), Fault> {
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
            let quick_entry = quick::entry(self.file, self.scanner.offset());
            if let Some((Entry { key, key_span, value }, next)) = quick_entry {
                self.charge(KEY_WEIGHT, key_span)?;
                table.insert(KeyPart { name: key, span: key_span }, value)?;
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
        if is_inline {
            self.scanner.skip_blank_lines()?;
        }
        if !self.scanner.take(b'=') {
            return Err(self.scanner.expected("`=`"));
        }
        self.scanner.skip_spaces();
        if is_inline {
            self.scanner.skip_blank_lines()?;
        }
        self.charge(KEY_WEIGHT + (KEY_WEIGHT + TABLE_WEIGHT) * parents.len(), key.span)?;
        self.depth += parents.len();
        let value = self.value()?;
        self.depth -= parents.len();
        table.parent_of_key(parents)?.insert(key, value)
    }

    /// The parts before the last dot, and the last part.
    fn dotted_key(&mut self) -> Result<(Vec<KeyPart>, KeyPart), Fault> {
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
            let before = parser.allowance;
            let item = parser.value()?;
            let item = parser.compact(item);
            match item.data {
                Data::Folded(_) | Data::Pair(_) => parser.allowance = before,
                Data::List(_) => parser.charge(1, item.span)?,
                _ => {}
            }
            parser.charge(1, item.span)?;
            items.push(item);
            Ok(())
        })?;
        items.shrink_to_fit();
        Ok(items)
    }

    /// Past `fold_from`, folds a list's item if it is a table, and packs it if it is a point.
    fn compact(&self, mut item: Value) -> Value {
        if item.span.range().start < self.fold_from {
            return item;
        }
        let coordinate = |value: &Value| value.number().filter(|number| number.abs() <= COORDINATE);
        if matches!(item.data, Data::Table(_)) {
            item.data = Data::Folded(self.file.clone());
        } else if let Data::List(pair) = &item.data
            && let [x, y] = &pair[..]
            && let (Some(x), Some(y)) = (coordinate(x), coordinate(y))
        {
            item.data = Data::Pair([x, y]);
        }
        item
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
        let mut expects_item = true;
        loop {
            self.scanner.skip_blank_lines()?;
            match self.scanner.peek() {
                None => return Err(explain::unclosed(self.file, open, close)),
                Some(found) if found == close => break,
                Some(_) if expects_item => item(self)?,
                Some(_) => {
                    return Err(self.scanner.expected(&format!("`,` or `{}`", char::from(close))));
                }
            }
            self.scanner.skip_blank_lines()?;
            expects_item = self.scanner.take(b',');
        }
        self.scanner.advance();
        Ok(())
    }
}

fn too_deep(span: Span) -> Fault {
    Fault::new("tables and lists are nested too deeply here", "nest fewer of them").at(span)
}
