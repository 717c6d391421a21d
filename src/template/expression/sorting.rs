//! The filters that order or group a list.

use std::cmp::Ordering;

use super::Scope;
use super::comparing::{long_digits, order};
use super::functions::{Arguments, Library};
use super::lists::{attribute, empty, entries, lists};
use crate::base::Fault;
use crate::data::{Dict, Doubt, Meaning, Term};

pub static LIBRARY: &Library = &[
    ("min", &["list", "...", "attribute", "case_sensitive"], |given, scope| {
        extreme(given, scope, Ordering::Less)
    }),
    ("max", &["list", "...", "attribute", "case_sensitive"], |given, scope| {
        extreme(given, scope, Ordering::Greater)
    }),
    ("sort", &["list", "reverse", "case_sensitive", "attribute"], sort),
    ("dictsort", &["table", "case_sensitive", "by", "reverse"], sort_entries),
    ("unique", &["list", "case_sensitive", "attribute"], unique),
    ("groupby", &["list", "attribute", "default", "case_sensitive"], group),
];

/// Passes over missing values.
fn extreme(given: &Arguments<'_>, scope: &mut Scope<'_>, wanted: Ordering) -> Result<Term, Fault> {
    let list = match given.unnamed() {
        [list] => list.clone(),
        several => Term::list(several.iter().cloned())?,
    };
    let is_of_a_list = given.unnamed().len() == 1;
    let minds_case = given.named("case_sensitive").is_some_and(Term::is_true);
    let mut best: Option<(Term, Term)> = None;
    for item in scope.items(&list)?.iter() {
        let key = attribute(&item, given.named("attribute"))?;
        if is_of_a_list && key.is_missing() {
            continue;
        }
        let is_better = match &best {
            Some((best_key, _)) => order(&key, best_key, minds_case, scope)? == wanted,
            None => true,
        };
        if is_better {
            best = Some((key, item));
        }
    }
    best.map_or_else(|| empty(given), |(_, item)| Ok(item))
}

/// The variants are in their order. The last two stay last when that is reversed.
#[derive(PartialEq, PartialOrd)]
enum Key {
    /// With its spelling, where that tells two apart.
    Number(f64, String),
    Date(jiff::SignedDuration, String),
    Text(String),
    List(Vec<Self>),
    Stray(String),
    Missing(String),
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Sorting,
    /// Cells that are spelt differently are different keys.
    Grouping,
}

struct Rules {
    purpose: Purpose,
    minds_case: bool,
    is_reversed: bool,
}

impl Rules {
    fn grouping(minds_case: bool) -> Self {
        Self { purpose: Purpose::Grouping, minds_case, is_reversed: false }
    }
}

impl Key {
    fn of(
        term: &Term,
        purpose: Purpose,
        minds_case: bool,
        scope: &mut Scope<'_>,
    ) -> Result<Self, Fault> {
        scope.spend(4 + term.as_text().map_or(0, str::len) / 4)?;
        if let Term::List(list) = term {
            let keys = list.iter().map(|item| Self::of(&item, purpose, minds_case, scope));
            return Ok(Self::List(keys.collect::<Result<_, _>>()?));
        }
        let text =
            || term.text().map(|text| if minds_case { text.into() } else { text.to_lowercase() });
        let spelling = || match (purpose, term) {
            (_, Term::Flag(flag)) if purpose == Purpose::Grouping => {
                Ok(u8::from(*flag).to_string())
            }
            (Purpose::Grouping, _) => text().map(|text| text.trim().to_owned()),
            (Purpose::Sorting, _) => Ok(long_digits(term).unwrap_or_default().to_owned()),
        };
        if let Some(amount) = term.amount() {
            return Ok(Self::Number(amount.value, spelling()?));
        }
        Ok(match (term.meaning(), term) {
            (Meaning::Number(number), _) => Self::Number(number, spelling()?),
            (Meaning::Date(date), _) => Self::Date(date.instant(), spelling()?),
            (Meaning::Missing, _) => Self::Missing(spelling()?),
            (Meaning::Stray, _) => Self::Stray(text()?),
            // Groups are right without an order.
            (Meaning::Doubt(doubt), Term::Cell(cell))
                if purpose == Purpose::Sorting || matches!(doubt, Doubt::Decimal(_)) =>
            {
                return Err(cell.explain(doubt));
            }
            _ => Self::Text(text()?),
        })
    }

    fn compare(&self, other: &Self, is_reversed: bool) -> Ordering {
        if let (Self::List(own), Self::List(others)) = (self, other) {
            let parts = own.iter().zip(others).map(|(a, b)| a.compare(b, is_reversed));
            let by_length = own.len().cmp(&others.len());
            let by_length = if is_reversed { by_length.reverse() } else { by_length };
            return parts.fold(Ordering::Equal, Ordering::then).then(by_length);
        }
        let order = self.partial_cmp(other).unwrap_or(Ordering::Equal);
        let is_last = |key: &Self| matches!(key, Self::Stray(_) | Self::Missing(_));
        if is_reversed && !is_last(self) && !is_last(other) { order.reverse() } else { order }
    }
}

/// An item with what it is ordered by.
struct Keyed {
    key: Key,
    /// The term that gave the key.
    subject: Term,
    place: usize,
    item: Term,
}

/// The items in the order of their keys, and those with equal keys as they came.
fn sorted(
    list: &Term,
    subject_of: impl Fn(&Term) -> Result<Term, Fault>,
    Rules { purpose, minds_case, is_reversed }: Rules,
    scope: &mut Scope<'_>,
) -> Result<Vec<Keyed>, Fault> {
    let mut all = Vec::new();
    for (place, item) in scope.items(list)?.iter().enumerate() {
        let subject = subject_of(&item)?;
        all.push(Keyed {
            key: Key::of(&subject, purpose, minds_case, scope)?,
            subject,
            place,
            item,
        });
    }
    all.sort_by(|a, b| a.key.compare(&b.key, is_reversed));
    Ok(all)
}

fn sort(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let subject_of = |item: &Term| match (attribute(item, given.optional(3)), given.optional(3)) {
        (Err(_), Some(Term::Text(paths))) if paths.contains(',') => {
            let parts =
                paths.split(',').map(|path| attribute(item, Some(&Term::Text(path.trim().into()))));
            Term::list(parts.collect::<Result<Vec<_>, _>>()?)
        }
        (found, _) => found,
    };
    let rules = Rules {
        purpose: Purpose::Sorting,
        minds_case: given.is_set(2),
        is_reversed: given.is_set(1),
    };
    let all = sorted(given.get(0)?, subject_of, rules, scope)?;
    Term::list(all.into_iter().map(|keyed| keyed.item))
}

fn sort_entries(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let by_value = given.optional(2).and_then(Term::as_text) == Some("value");
    let (pairs, part) = (lists(entries(given, scope)?)?, Term::count(by_value.into()));
    let rules = Rules {
        purpose: Purpose::Sorting,
        minds_case: given.is_set(1),
        is_reversed: given.is_set(3),
    };
    let all = sorted(&pairs, |pair| attribute(pair, Some(&part)), rules, scope)?;
    Term::list(all.into_iter().map(|keyed| keyed.item))
}

fn unique(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let subject_of = |item: &Term| attribute(item, given.optional(2));
    let mut all = sorted(given.get(0)?, subject_of, Rules::grouping(given.is_set(1)), scope)?;
    all.dedup_by(|later, first| later.key == first.key);
    all.sort_by_key(|keyed| keyed.place);
    Term::list(all.into_iter().map(|keyed| keyed.item))
}

fn group(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    // A flag in the place of the default means `case_sensitive`.
    let (default, minds_case) = match given.unnamed().get(2) {
        Some(Term::Flag(flag)) => (None, *flag),
        _ => (given.optional(2), given.is_set(3)),
    };
    let path = Some(given.get(1)?);
    let subject_of = |item: &Term| match (attribute(item, path), default) {
        (Err(_), Some(default)) => Ok(default.clone()),
        (Ok(found), Some(default)) if found.gives_way_to(default) => Ok(default.clone()),
        (found, _) => found,
    };
    let all = sorted(given.get(0)?, subject_of, Rules::grouping(minds_case), scope)?;
    let mut groups = Vec::new();
    for members in all.chunk_by(|a, b| a.key == b.key) {
        let list = Term::list(members.iter().map(|keyed| keyed.item.clone()))?;
        groups.push(Term::Table(Dict::group(members[0].subject.clone(), list)?.into()));
    }
    Term::list(groups)
}
