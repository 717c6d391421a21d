//! JSON and TOML values, packed so that a file of any shape takes at most six times its size.
//!
//! A value takes twelve bytes, and the values of a list or a table lie side by side. A term is made
//! only when an expression asks for it.

use std::collections::HashMap;
use std::sync::Arc;

use smol_str::SmolStr;

use super::Origin;
use crate::base::limits::NESTING;
use crate::base::{Fault, limits};
use crate::template::expression::{Dict, List, Term, given_twice, too_deeply_nested};

/// A term holds a text of up to this many bytes in itself. Longer ones are shared.
const SHORT_TEXT: usize = 23;
/// A table with more keys than this is searched through an index.
const MOST_SEARCHED: usize = 16;

#[derive(Clone, Copy, Debug)]
enum Node {
    Null,
    Flag(bool),
    /// As bytes, which need no padding.
    Number([u8; 8]),
    ShortText {
        start: u32,
        length: u8,
    },
    LongText(u32),
    List {
        first: u32,
        length: u32,
        depth: u8,
    },
    /// Its keys and values come in turn.
    Table {
        first: u32,
        length: u32,
        depth: u8,
    },
}

#[derive(Debug, Default)]
pub struct Tree {
    nodes: Vec<Node>,
    short_texts: String,
    long_texts: Vec<SmolStr>,
    /// For each large table, by its first node: the places of its entries, sorted by key.
    indexes: HashMap<u32, Box<[u32]>>,
    /// What errors call the file, if the items of the outermost list are its rows.
    file: Option<Arc<str>>,
    /// The values of the lists and tables that are still being read.
    open: Vec<Node>,
}

/// A list or a table of a tree.
#[derive(Debug)]
pub struct Branch {
    tree: Arc<Tree>,
    first: u32,
    length: u32,
    depth: u8,
    is_outermost: bool,
    /// From 1, if it is an item of the outermost list.
    row: Option<u32>,
}

impl Tree {
    fn push(&mut self, node: Node) -> Result<(), Fault> {
        self.open.try_reserve(1).map_err(limits::out_of_memory)?;
        self.open.push(node);
        Ok(())
    }

    pub fn null(&mut self) -> Result<(), Fault> {
        self.push(Node::Null)
    }

    pub fn flag(&mut self, flag: bool) -> Result<(), Fault> {
        self.push(Node::Flag(flag))
    }

    pub fn number(&mut self, number: f64) -> Result<(), Fault> {
        self.push(Node::Number(Term::finite(number)?.number()?.to_le_bytes()))
    }

    /// One that a number cannot hold exactly is an identifier, and keeps its digits as text.
    pub fn integer(&mut self, integer: i128) -> Result<(), Fault> {
        if integer.unsigned_abs() > 1 << f64::MANTISSA_DIGITS {
            return self.text(&integer.to_string());
        }
        self.number(integer as f64)
    }

    /// A value, or a table's key.
    pub fn text(&mut self, text: &str) -> Result<(), Fault> {
        if text.len() > SHORT_TEXT {
            self.long_texts.push(text.into());
            return self.push(Node::LongText(self.long_texts.len() as u32 - 1));
        }
        let start = self.short_texts.len() as u32;
        self.short_texts.try_reserve(text.len()).map_err(limits::out_of_memory)?;
        self.short_texts.push_str(text);
        self.push(Node::ShortText { start, length: text.len() as u8 })
    }

    /// Makes a list of the last `count` values.
    pub fn list(&mut self, count: usize) -> Result<(), Fault> {
        let (first, depth) = self.close(count)?;
        self.push(Node::List { first, length: count as u32, depth })
    }

    /// Makes a table of the last `count` keys and values.
    pub fn table(&mut self, count: usize) -> Result<(), Fault> {
        let (first, depth) = self.close(2 * count)?;
        let mut by_key: Box<[u32]> = (0..count as u32).collect();
        by_key.sort_unstable_by_key(|&entry| self.key(first, entry));
        for pair in by_key.windows(2) {
            if self.key(first, pair[0]) == self.key(first, pair[1]) {
                return Err(given_twice(self.key(first, pair[0])));
            }
        }
        if count > MOST_SEARCHED {
            self.indexes.insert(first, by_key);
        }
        self.push(Node::Table { first, length: count as u32, depth })
    }

    /// Moves the last values to their place, and gives it with the depth of what holds them.
    fn close(&mut self, count: usize) -> Result<(u32, u8), Fault> {
        let (first, start) = (self.nodes.len(), self.open.len() - count);
        let mut deepest = 0;
        for node in &self.open[start..] {
            if let Node::List { depth, .. } | Node::Table { depth, .. } = node {
                deepest = deepest.max(*depth);
            }
        }
        if usize::from(deepest) >= NESTING {
            return Err(too_deeply_nested());
        }
        self.nodes.try_reserve(count).map_err(limits::out_of_memory)?;
        self.nodes.extend(self.open.drain(start..));
        Ok((first as u32, deepest + 1))
    }

    /// The one value that has been read. With a `file`, the tables of a list know their rows.
    pub fn finish(mut self, file: Option<Arc<str>>) -> Term {
        let outermost = std::mem::take(&mut self.open).pop().unwrap_or(Node::Null);
        self.nodes.shrink_to_fit();
        Arc::new(Self { file, ..self }).term(outermost, true, None)
    }

    fn text_of(&self, node: Node) -> &str {
        match node {
            Node::ShortText { start, length } => {
                &self.short_texts[start as usize..][..length.into()]
            }
            Node::LongText(index) => &self.long_texts[index as usize],
            _ => "",
        }
    }

    fn key(&self, first: u32, entry: u32) -> &str {
        self.text_of(self.nodes[(first + 2 * entry) as usize])
    }

    fn term(self: &Arc<Self>, node: Node, is_outermost: bool, row: Option<u32>) -> Term {
        let branch = |first, length, depth| Branch {
            tree: self.clone(),
            first,
            length,
            depth,
            is_outermost,
            row,
        };
        match node {
            Node::Null => Term::None,
            Node::Flag(flag) => Term::Flag(flag),
            Node::Number(bytes) => Term::Number(f64::from_le_bytes(bytes)),
            Node::ShortText { .. } => Term::Text(self.text_of(node).into()),
            Node::LongText(index) => Term::Text(self.long_texts[index as usize].clone()),
            Node::List { first, length, depth } => {
                Term::List(Arc::new(List::Packed(branch(first, length, depth))))
            }
            Node::Table { first, length, depth } => {
                Term::Table(Arc::new(Dict::Packed(branch(first, length, depth))))
            }
        }
    }
}

impl Branch {
    pub fn len(&self) -> usize {
        self.length as usize
    }

    pub fn depth(&self) -> usize {
        self.depth.into()
    }

    pub fn origin(&self) -> Option<Origin> {
        Some(Origin { file: self.tree.file.clone()?, row: self.row? as usize })
    }

    /// Of a list.
    pub fn item(&self, index: usize) -> Term {
        let row = self.is_outermost.then_some(index as u32 + 1);
        self.tree.term(self.tree.nodes[self.first as usize + index], false, row)
    }

    /// Of a table.
    pub fn key(&self, entry: usize) -> &str {
        self.tree.key(self.first, entry as u32)
    }

    /// Of a table.
    pub fn value(&self, entry: usize) -> Term {
        self.tree.term(self.tree.nodes[self.first as usize + 2 * entry + 1], false, None)
    }

    /// The entry of a table that has just this key.
    pub fn find(&self, key: &str) -> Option<usize> {
        if self.len() <= MOST_SEARCHED {
            return (0..self.len()).find(|&entry| self.key(entry) == key);
        }
        let by_key = &self.tree.indexes[&self.first];
        let found = by_key.binary_search_by_key(&key, |&entry| self.key(entry as usize)).ok()?;
        Some(by_key[found] as usize)
    }
}
