//! The filters of lists and tables. Rows and cells pass through them as they are.

use std::cmp::Ordering;

use super::functions::{self, Arguments, Library};
use super::operators::{self, order};
use super::{Scope, Term};
use crate::base::Fault;

pub static LIBRARY: &Library = &[
    ("length", &["list"], length),
    ("count", &["list"], length),
    ("list", &["list"], |given, scope| Term::list(scope.items(given.get(0)?)?.iter())),
    ("first", &["list"], |given, _| item(given, 0.0)),
    ("last", &["list"], |given, _| item(given, -1.0)),
    ("min", &["list", "...", "attribute"], |given, scope| extreme(given, scope, Ordering::Less)),
    ("max", &["list", "...", "attribute"], |given, scope| extreme(given, scope, Ordering::Greater)),
    ("sum", &["list", "attribute", "start"], sum),
    ("join", &["list", "d", "attribute"], join),
    ("reverse", &["list"], |given, scope| {
        slice(&[given.get(0)?.clone(), Term::None, Term::None, Term::Number(-1.0)], scope)
    }),
    ("sort", &["list", "reverse", "case_sensitive", "attribute"], sort),
    ("unique", &["list", "case_sensitive", "attribute"], unique),
    ("groupby", &["list", "attribute", "case_sensitive"], group),
    ("map", &["list", "filter", "...", "attribute", "default"], map),
    ("select", &["list", "test", "..."], select),
    ("reject", &["list", "test", "..."], select),
    ("selectattr", &["list", "attribute", "test", "..."], select),
    ("rejectattr", &["list", "attribute", "test", "..."], select),
    ("batch", &["list", "linecount", "fill_with"], batch),
    ("slice", &["list", "slices", "fill_with"], batch),
    ("zip", &["list", "..."], zip),
    ("chain", &["list", "..."], |given, scope| {
        let lists = given.unnamed().iter().map(|list| scope.items(list));
        Term::list(lists.collect::<Result<Vec<_>, _>>()?.iter().flat_map(|list| list.iter()))
    }),
    ("dict", &[], |given, _| {
        Term::table(given.all_named().map(|(key, term)| (key.clone(), term.clone())).collect())
    }),
    ("keys", &["table"], |given, scope| {
        Term::list(entries(given, scope)?.into_iter().map(|[key, _]| key))
    }),
    ("values", &["table"], |given, scope| {
        Term::list(entries(given, scope)?.into_iter().map(|[_, term]| term))
    }),
    ("items", &["table"], |given, scope| lists(entries(given, scope)?)),
    ("dictsort", &["table", "case_sensitive", "by", "reverse"], sort_entries),
    ("attr", &["table", "name"], |given, _| attribute(given.get(0)?, Some(given.get(1)?))),
    ("get", &["table", "key", "default"], |given, _| {
        Ok(given.get(0)?.get(given.get(1)?)?.or(given.optional(2).cloned()).unwrap_or(Term::None))
    }),
];

fn lists<L: IntoIterator<Item = Term>>(lists: impl IntoIterator<Item = L>) -> Result<Term, Fault> {
    Term::list(lists.into_iter().map(Term::list).collect::<Result<Vec<_>, _>>()?)
}

fn length(given: &Arguments<'_>, _: &mut Scope<'_>) -> Result<Term, Fault> {
    Ok(Term::count(match given.get(0)? {
        Term::Table(dict) => dict.len(),
        other => other.items()?.len(),
    }))
}

fn empty(given: &Arguments<'_>) -> Fault {
    let help = "guard it with `if`, or add an item, as in `list + [0]`";
    Fault::new(format!("an empty list has no `{}`", given.name), help)
}

fn item(given: &Arguments<'_>, index: f64) -> Result<Term, Fault> {
    Term::List(given.get(0)?.items()?).get(&Term::Number(index))?.ok_or_else(|| empty(given))
}

/// `path` can go through several tables, with dots between.
fn attribute(owner: &Term, path: Option<&Term>) -> Result<Term, Fault> {
    let Some(path) = path else { return Ok(owner.clone()) };
    if let Some(found) = owner.get(path)? {
        return Ok(found);
    }
    path.text()?.split('.').try_fold(owner.clone(), |owner, part| {
        let key =
            part.parse::<u32>().map_or(Term::Text(part.into()), |index| Term::Number(index.into()));
        owner.get(&key)?.ok_or_else(|| owner.lacks(&key))
    })
}

fn extreme(given: &Arguments<'_>, scope: &mut Scope<'_>, wanted: Ordering) -> Result<Term, Fault> {
    let list = match given.unnamed() {
        [list] => list.clone(),
        several => Term::list(several.iter().cloned())?,
    };
    let mut best: Option<(Term, Term)> = None;
    for item in scope.items(&list)?.iter() {
        let key = attribute(&item, given.named("attribute"))?;
        if best.as_ref().map_or(Ok(wanted), |best| order(&key, &best.0, scope))? == wanted {
            best = Some((key, item));
        }
    }
    best.map(|best| best.1).ok_or_else(|| empty(given))
}

fn sum(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let mut total = given.optional(2).cloned().unwrap_or(Term::Number(0.0));
    for item in scope.items(given.get(0)?)?.iter() {
        total =
            operators::Operator::Add.apply(&total, &attribute(&item, given.optional(1))?, scope)?;
    }
    Ok(total)
}

fn join(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let mut text = String::new();
    for (index, item) in scope.items(given.get(0)?)?.iter().enumerate() {
        given
            .optional(1)
            .filter(|_| index > 0)
            .map(|between| between.write(&mut text))
            .transpose()?;
        attribute(&item, given.optional(2))?.write(&mut text)?;
    }
    Ok(Term::Text(text.into()))
}

/// Numbers come before texts, and texts before lists.
#[derive(PartialEq, PartialOrd)]
enum SortKey {
    Number(f64),
    Text(String),
    List(Vec<Self>),
}

impl SortKey {
    fn of(term: &Term, minds_case: bool, scope: &mut Scope<'_>) -> Result<Self, Fault> {
        scope.spend(4 + term.as_text().map_or(0, str::len) / 4)?;
        Ok(match (term, term.as_number()) {
            (_, Some(number)) => Self::Number(number),
            (Term::Cell(cell), _) if cell.is_ambiguous() => Self::Number(cell.number()?),
            (Term::List(list), _) => {
                let keys = list.iter().map(|item| Self::of(&item, minds_case, scope));
                Self::List(keys.collect::<Result<_, _>>()?)
            }
            _ if minds_case => Self::Text(term.text()?.into()),
            _ => Self::Text(term.text()?.to_lowercase()),
        })
    }
}

/// The items with their places, in groups of equal keys, in the order of the keys.
fn sorted_groups(
    list: &Term,
    path: Option<&Term>,
    minds_case: bool,
    scope: &mut Scope<'_>,
) -> Result<Vec<Vec<(usize, Term)>>, Fault> {
    let mut keyed = Vec::new();
    for entry in scope.items(list)?.iter().enumerate() {
        keyed.push((SortKey::of(&attribute(&entry.1, path)?, minds_case, scope)?, entry));
    }
    keyed.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(Ordering::Equal));
    let groups = keyed.chunk_by(|a, b| a.0 == b.0);
    Ok(groups.map(|group| group.iter().map(|one| one.1.clone()).collect()).collect())
}

fn flattened(mut groups: Vec<Vec<(usize, Term)>>, is_reversed: bool) -> Result<Term, Fault> {
    if is_reversed {
        groups.reverse();
    }
    Term::list(groups.into_iter().flatten().map(|entry| entry.1))
}

fn sort(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let groups = sorted_groups(given.get(0)?, given.optional(3), given.is_set(2), scope)?;
    flattened(groups, given.is_set(1))
}

fn sort_entries(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let by_value = given.optional(2).and_then(Term::as_text) == Some("value");
    let (pairs, part) = (lists(entries(given, scope)?)?, Term::count(by_value.into()));
    flattened(sorted_groups(&pairs, Some(&part), given.is_set(1), scope)?, given.is_set(3))
}

fn unique(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let mut groups = sorted_groups(given.get(0)?, given.optional(2), given.is_set(1), scope)?;
    groups.sort_by_key(|group| group[0].0);
    Term::list(groups.into_iter().map(|group| group[0].1.clone()))
}

/// Each group is a table of `grouper` and `list`, which a `for` can also unpack.
fn group(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let path = Some(given.get(1)?);
    let table = |group: Vec<(usize, Term)>| {
        let grouper = ("grouper".into(), attribute(&group[0].1, path)?);
        Term::table(vec![grouper, ("list".into(), Term::list(group.into_iter().map(|one| one.1))?)])
    };
    let groups = sorted_groups(given.get(0)?, path, given.is_set(2), scope)?;
    Term::list(groups.into_iter().map(table).collect::<Result<Vec<_>, _>>()?)
}

fn map(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let list = scope.items(given.get(0)?)?;
    let one = |item: Term| match given.named("attribute") {
        Some(path) => match (attribute(&item, Some(path)), given.named("default")) {
            (Err(_) | Ok(Term::None), Some(default)) => Ok(default.clone()),
            (Ok(Term::Cell(cell)), Some(default)) if cell.is_empty() => Ok(default.clone()),
            (found, _) => found,
        },
        None => {
            let values = [item].into_iter().chain(given.unnamed().iter().skip(2).cloned());
            scope.spend(given.unnamed().len())?;
            functions::call(Arguments::new(&given.get(1)?.text()?, values.collect(), &[]), scope)
        }
    };
    Term::list(list.iter().map(one).collect::<Result<Vec<_>, _>>()?)
}

fn select(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let path = given.name.ends_with("attr").then(|| given.get(1)).transpose()?;
    let test = given.unnamed().get(1 + usize::from(path.is_some())..).and_then(<[_]>::split_first);
    let mut chosen = Vec::new();
    for item in scope.items(given.get(0)?)?.iter() {
        let subject = attribute(&item, path);
        let passes = match test {
            None => subject?.is_true(),
            Some((name, _)) if matches!(name.as_text(), Some("defined" | "undefined")) => {
                subject.is_ok() == (name.as_text() == Some("defined"))
            }
            Some((name, arguments)) => operators::test(&name.text()?, &subject?, arguments, scope)?,
        };
        chosen.extend((passes == given.name.starts_with("select")).then_some(item));
    }
    Term::list(chosen)
}

/// `batch` is told how long the parts are, and `slice` how many.
fn batch(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let (list, number) =
        (scope.items(given.get(0)?)?, given.bounded(1, 0, [1, 1_000_000])? as usize);
    scope.spend(4 * (number + list.len()))?;
    let lengths: Vec<_> = match given.name {
        "batch" => vec![number; list.len().div_ceil(number)],
        _ => (0..number).map(|part| (list.len() + number - 1 - part) / number).collect(),
    };
    let mut items = list.iter();
    lists(lengths.iter().map(|&length| {
        let mut part: Vec<_> = items.by_ref().take(length).collect();
        given.optional(2).inspect(|&filler| part.resize(lengths[0], filler.clone()));
        part
    }))
}

fn zip(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let all = given.unnamed().iter().map(Term::items).collect::<Result<Vec<_>, _>>()?;
    let length = all.iter().map(|list| list.len()).min().unwrap_or(0);
    scope.spend(length.saturating_mul(all.len() + 3))?;
    lists((0..length).map(|index| all.iter().flat_map(move |list| list.get(index))))
}

fn entries(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Vec<[Term; 2]>, Fault> {
    let entries = given.get(0)?.entries()?;
    scope.spend(4 * entries.len())?;
    Ok(entries.into_iter().map(|(key, term)| [Term::Text(key), term]).collect())
}

/// `whole[start:stop:step]`, from those four terms.
pub fn slice(terms: &[Term], scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let number = |index: usize| match &terms[index] {
        Term::None => Ok(None),
        other => other.whole().map(Some),
    };
    scope.spend(terms[0].as_text().map_or(0, str::len))?;
    let (list, step) = (terms[0].items()?, number(3)?.unwrap_or(1));
    if step == 0 {
        return Err(Fault::new("a slice cannot go in steps of 0", "leave the step out"));
    }
    let (length, back) = (list.len() as i64, i64::from(step < 0));
    let place = |at: i64| (if at < 0 { at + length } else { at }).clamp(-back, length - back);
    let start = number(1)?.map_or(back * (length - 1), place);
    let stop = number(2)?.map_or(if step < 0 { -1 } else { length }, place);
    let count = (((stop - start) * step.signum()).max(0) as u64).div_ceil(step.unsigned_abs());
    scope.spend(count as usize)?;
    let items = (0..count as i64).flat_map(|index| list.get((start + index * step) as usize));
    match terms[0].as_text() {
        Some(_) => Ok(Term::Text(
            items
                .flat_map(|letter| letter.text())
                .fold(String::new(), |all, one| all + &one)
                .into(),
        )),
        None => Term::list(items),
    }
}
