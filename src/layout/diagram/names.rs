//! Finds what connectors and frames refer to.

use std::collections::HashMap;

use super::target::SIDES;
use crate::base::{Fault, SourceMap, nearest, printable, quoted};
use crate::render::Figure;

pub struct Names<'a> {
    figures: &'a [Figure],
    sources: &'a SourceMap,
    /// The first figure of each name, and a second if there is one.
    known: HashMap<&'a str, (usize, Option<usize>)>,
}

fn is_attachable(figure: &Figure) -> bool {
    ["box", "rect", "circle", "ellipse"].contains(&figure.kind.as_str())
}

impl<'a> Names<'a> {
    pub fn of(figures: &'a [Figure], sources: &'a SourceMap) -> Self {
        let mut known = HashMap::<_, (_, Option<_>)>::new();
        for (index, figure) in figures.iter().enumerate() {
            if let Some(name) = figure.name() {
                let entry = known.entry(name).and_modify(|entry| entry.1 = entry.1.or(Some(index)));
                entry.or_insert((index, None));
            }
        }
        Self { figures, sources, known }
    }

    pub fn figure(&self, name: &str) -> Result<usize, Fault> {
        match self.known.get(name) {
            Some(&(index, None)) if is_attachable(&self.figures[index]) => Ok(index),
            Some(&(index, None)) => Err(Fault::new(
                format!("{} is a {}", quoted(name), self.figures[index].kind.as_str()),
                "name a box, rect, circle or ellipse, or give a point",
            )),
            Some(&(first, Some(second))) => {
                let places = [first, second]
                    .map(|index| self.figures[index].span.map(|span| self.sources.place_of(span)));
                let places = printable(&Vec::from_iter(places.into_iter().flatten()).join(" and "));
                let message = format!("two shapes are called {}, at {places}", quoted(name));
                Err(Fault::new(message, "rename one; in a loop, put its variable in the name"))
            }
            None => Err(self.unknown(name)),
        }
    }

    /// The figure, and the side in `NAME.side`.
    pub fn end(&self, name: &str) -> Result<(usize, Option<usize>), Fault> {
        let Some((stem, last)) = name.rsplit_once('.').filter(|_| !self.known.contains_key(name))
        else {
            return Ok((self.figure(name)?, None));
        };
        match SIDES.iter().position(|side| side.eq_ignore_ascii_case(last)) {
            Some(side) => Ok((self.figure(stem)?, Some(side))),
            None if self.known.contains_key(stem) => {
                Err(crate::base::unknown("side", last, &SIDES))
            }
            None => Err(self.unknown(name)),
        }
    }

    fn unknown(&self, name: &str) -> Fault {
        let boxes = || self.figures.iter().filter(|figure| is_attachable(figure));
        let names = || boxes().flat_map(Figure::name);
        let has_these_words =
            boxes().flat_map(Figure::labels).any(|label| label.text.words == name);
        let help = match nearest(name, names().take(10_000)) {
            Some(nearest) => format!("did you mean {}?", quoted(nearest)),
            None if has_these_words || names().next().is_none() => {
                "give that shape a `name`".to_owned()
            }
            None => format!(
                "the names are: {}",
                printable(&Vec::from_iter(names().take(30)).join(", "))
            ),
        };
        Fault::new(format!("nothing is called {}", quoted(name)), help)
    }
}
