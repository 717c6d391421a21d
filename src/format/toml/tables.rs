//! Tables while they are being read, and TOML's rules for what may still be added to them.

use std::collections::BTreeMap;
use std::sync::Arc;

use smol_str::SmolStr;

use super::scanner::KeyPart;
use crate::base::{Fault, Span, TextFile, quoted};
use crate::format::{Data, Entry, Table, Value};

/// A table with more keys than this gets an index.
const MOST_SEARCHED: usize = 16;

#[derive(Default)]
pub struct OpenTable {
    /// An entry whose table is still open holds a placeholder, until `close`.
    entries: Vec<Entry>,
    index: BTreeMap<SmolStr, usize>,
    /// The open tables, by their positions in `entries`.
    children: BTreeMap<usize, Child>,
}

/// A table that later lines can add to: for a list of tables, its last.
struct Child {
    table: OpenTable,
    span: Span,
    opened_by: OpenedBy,
}

enum OpenedBy {
    /// `a`, from `[a.b]`.
    ParentOfHeader,
    /// `a`, from `a.b = 1`.
    ParentOfKey,
    Header,
    /// `[[a]]`, with the file if it is to be folded.
    ListHeader(Option<Arc<TextFile>>),
}

impl OpenTable {
    pub fn insert(&mut self, key: KeyPart, value: Value) -> Result<(), Fault> {
        if self.position(&key).is_some() {
            let help = "give each key once in a table; start each shape with its own header, as in [[line]]";
            return Err(duplicate(&key, help));
        }
        self.push(key, value);
        Ok(())
    }

    pub fn parent_of_key(&mut self, parents: Vec<KeyPart>) -> Result<&mut Self, Fault> {
        parents.into_iter().try_fold(self, |table, key| {
            let child = table.child(&key, OpenedBy::ParentOfKey)?;
            if matches!(child.opened_by, OpenedBy::Header | OpenedBy::ListHeader(_)) {
                return Err(duplicate(&key, "move this key under that table's own header"));
            }
            child.opened_by = OpenedBy::ParentOfKey;
            Ok(&mut child.table)
        })
    }

    pub fn parent_of_header(&mut self, parents: Vec<KeyPart>) -> Result<&mut Self, Fault> {
        parents.into_iter().try_fold(self, |table, key| {
            let child = table.child(&key, OpenedBy::ParentOfHeader)?;
            // A table with a later subtable is not contiguous in the file, so it cannot stay folded.
            if let OpenedBy::ListHeader(fold) = &mut child.opened_by
                && let Some(file) = fold.take()
                && child.table.entries.is_empty()
            {
                // Its lines may have been checked without being kept.
                child.table.entries = super::unfold(&file, child.span).0;
            }
            Ok(&mut child.table)
        })
    }

    /// For `[key]`.
    pub fn define(&mut self, key: KeyPart, header: Span) -> Result<&mut Self, Fault> {
        let child = self.child(&key, OpenedBy::ParentOfHeader)?;
        if !matches!(child.opened_by, OpenedBy::ParentOfHeader) {
            return Err(duplicate(&key, TWO_BRACKETS));
        }
        (child.opened_by, child.span) = (OpenedBy::Header, header);
        Ok(&mut child.table)
    }

    /// For `[[key]]`.
    pub fn append(
        &mut self,
        key: KeyPart,
        header: Span,
        fold: Option<&Arc<TextFile>>,
    ) -> Result<&mut Self, Fault> {
        let next = || Child {
            table: Self::default(),
            span: header,
            opened_by: OpenedBy::ListHeader(fold.cloned()),
        };
        let Some(position) = self.position(&key) else {
            let position = self.push(key, Value { span: header, data: Data::List(Vec::new()) });
            return Ok(&mut self.children.entry(position).or_insert_with(next).table);
        };
        match self.children.get_mut(&position) {
            Some(last) if matches!(last.opened_by, OpenedBy::ListHeader(_)) => {
                let list = &mut self.entries[position].value;
                match (&last.opened_by, &mut list.data) {
                    // One folded table after another: reuse the empty child.
                    (OpenedBy::ListHeader(Some(file)), Data::List(tables))
                        if fold.is_some() && last.table.entries.is_empty() =>
                    {
                        let span = std::mem::replace(&mut last.span, header);
                        tables.push(Value { span, data: Data::Folded(file.clone()) });
                    }
                    _ => std::mem::replace(last, next()).close_into(list),
                }
                Ok(&mut last.table)
            }
            Some(_) => Err(duplicate(&key, TWO_BRACKETS)),
            None => Err(already_written(&key)),
        }
    }

    pub fn close(mut self) -> Table {
        for (position, child) in self.children {
            child.close_into(&mut self.entries[position].value);
        }
        Table(self.entries)
    }

    /// The open table under `key`, which is made with `opened_by` if there is none.
    fn child(&mut self, key: &KeyPart, opened_by: OpenedBy) -> Result<&mut Child, Fault> {
        if let Some(position) = self.position(key) {
            return self.children.get_mut(&position).ok_or_else(|| already_written(key));
        }
        let placeholder = Value { span: key.span, data: Data::Table(Table::default()) };
        let position = self.push(KeyPart { name: key.name.clone(), span: key.span }, placeholder);
        let child = Child { table: Self::default(), span: key.span, opened_by };
        Ok(self.children.entry(position).or_insert(child))
    }

    fn position(&mut self, key: &KeyPart) -> Option<usize> {
        if self.entries.len() <= MOST_SEARCHED {
            return self.entries.iter().position(|entry| entry.key == key.name);
        }
        let unindexed = self.entries.iter().enumerate().skip(self.index.len());
        self.index.extend(unindexed.map(|(position, entry)| (entry.key.clone(), position)));
        self.index.get(&key.name).copied()
    }

    fn push(&mut self, KeyPart { name, span }: KeyPart, value: Value) -> usize {
        self.entries.push(Entry { key: name, key_span: span, value });
        self.entries.len() - 1
    }
}

impl Child {
    fn close_into(self, placeholder: &mut Value) {
        let data = match self.opened_by {
            OpenedBy::ListHeader(Some(file)) => Data::Folded(file),
            _ => Data::Table(self.table.close()),
        };
        let value = Value { span: self.span, data };
        match &mut placeholder.data {
            Data::List(tables) => tables.push(value),
            _ => *placeholder = value,
        }
    }
}

const TWO_BRACKETS: &str =
    "a table appears once; write every shape's header with two brackets, as in [[line]]";

fn duplicate(key: &KeyPart, help: &str) -> Fault {
    Fault::new(format!("not valid TOML: {} is given twice", quoted(&key.name)), help).at(key.span)
}

fn already_written(key: &KeyPart) -> Fault {
    let name = quoted(&key.name);
    let message =
        format!("not valid TOML: {name} was written with `=` above, and cannot be added to");
    let help = format!("put this inside the brackets of that {name}, or give all of them headers");
    Fault::new(message, help).at(key.span)
}
