//! The filters of text: ours, and those that `minijinja` has.

use std::sync::LazyLock;

use minijinja::Environment;
use minijinja::value::{Value, ValueKind};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use unicode_segmentation::UnicodeSegmentation;

use super::functions::{Arguments, Library, shifted};
use super::{Scope, Term};
use crate::base::limits::EXPRESSION_TEXT;
use crate::base::{Fault, limits, printable, with_commas};

pub static LIBRARY: &Library = &[
    ("slug", &["text"], slug),
    ("number", &["value", "decimals"], number),
    ("string", &["value"], |given, _| given.get(0)?.text().map(Term::Text)),
    ("safe", &["value"], |given, _| given.get(0).cloned()),
    ("truncate", &["text", "length", "killwords", "end"], truncate),
    ("startswith", &["text", "start"], |given, _| {
        Ok(Term::Flag(given.get(0)?.text()?.starts_with(&*given.get(1)?.text()?)))
    }),
    ("endswith", &["text", "end"], |given, _| {
        Ok(Term::Flag(given.get(0)?.text()?.ends_with(&*given.get(1)?.text()?)))
    }),
    ("replace", &["text", "old", "new", "count"], replace),
    ("format", &["pattern", "..."], format),
    ("indent", &["text", "width", "first", "blank"], indent),
    ("upper", &["text"], jinja),
    ("lower", &["text"], jinja),
    ("title", &["text"], jinja),
    ("capitalize", &["text"], jinja),
    ("trim", &["text", "chars"], jinja),
    ("split", &["text", "separator", "count"], jinja),
    ("lines", &["text"], jinja),
    ("escape", &["text"], jinja),
];

fn slug(given: &Arguments<'_>, _: &mut Scope<'_>) -> Result<Term, Fault> {
    let text: String = given.get(0)?.text()?.to_lowercase().nfc().collect();
    let parts = text.split(|letter: char| !letter.is_alphanumeric() && !is_combining_mark(letter));
    // What is left of an emoji can be marks alone.
    let words = parts
        .map(|part| part.trim_start_matches(is_combining_mark))
        .filter(|word| !word.is_empty());
    Ok(Term::Text(Vec::from_iter(words).join("-").into()))
}

fn number(given: &Arguments<'_>, _: &mut Scope<'_>) -> Result<Term, Fault> {
    let (value, places) = (given.number(0)?, given.bounded(1, 0, [0, 20])?);
    let rounded = Term::finite(shifted(value, places).round())?.number()?;
    let digits = format!("{:0>width$}", rounded.abs(), width = places as usize + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    let (sign, point) = (if rounded < 0.0 { "-" } else { "" }, if places > 0 { "." } else { "" });
    Ok(Term::Text(format!("{sign}{}{point}{fraction}", with_commas(whole)).into()))
}

fn truncate(given: &Arguments<'_>, _: &mut Scope<'_>) -> Result<Term, Fault> {
    let (text, length) = (given.get(0)?.text()?, given.bounded(1, 255, [1, 1_000_000])? as usize);
    let end = given.optional(3).map_or(Ok("...".into()), Term::text)?;
    if text.graphemes(true).count() <= length {
        return Ok(Term::Text(text));
    }
    let kept: String =
        text.graphemes(true).take(length.saturating_sub(end.chars().count())).collect();
    let words = kept.rsplit_once(' ').filter(|_| !given.is_set(2)).map_or(&*kept, |parts| parts.0);
    Ok(Term::Text(format!("{words}{end}").into()))
}

/// Refuses a result before its memory is taken.
fn check_length(bytes: usize) -> Result<(), Fault> {
    if bytes > EXPRESSION_TEXT { Err(limits::too_much_text()) } else { Ok(()) }
}

fn replace(given: &Arguments<'_>, _: &mut Scope<'_>) -> Result<Term, Fault> {
    let (text, old, new) = (given.get(0)?.text()?, given.get(1)?.text()?, given.get(2)?.text()?);
    let most = given.bounded(3, i32::MAX.into(), [0, i32::MAX.into()])? as usize;
    let growth = text.matches(&*old).take(most).count().saturating_mul(new.len());
    check_length(growth.saturating_add(text.len()))?;
    Ok(Term::Text(text.replacen(&*old, &new, most).into()))
}

fn indent(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let (text, width) = (given.get(0)?.text()?, given.bounded(1, 4, [0, 1000])?);
    check_length(text.len() + text.split('\n').count().saturating_mul(width as usize))?;
    let values =
        [text.as_str().into(), width.into(), given.is_set(2).into(), given.is_set(3).into()];
    apply(given, &values, scope)
}

fn format(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let pattern = given.get(0)?.text()?;
    let mut values = vec![Value::from(pattern.as_str())];
    let mut terms = given.unnamed().iter().skip(1);
    let mut rest = pattern.as_str();
    while let Some((_, field)) = rest.split_once('%') {
        // Only fields that are checked here reach `minijinja`, which can panic on others.
        let end = field
            .find(|letter| !matches!(letter, '0'..='9' | '.' | '-' | '+' | ' ' | '#'))
            .unwrap_or(field.len());
        let kind = field[end..]
            .chars()
            .next()
            .filter(|&kind| "sdixXofFeEgG".contains(kind) || (kind, end) == ('%', 0));
        if kind.is_none() {
            return Err(Fault::new(
                "`format` has a field that it does not know",
                "use %s, %d, %.2f or the like, and %% for %",
            ));
        }
        if field[..end]
            .split(|letter: char| !letter.is_ascii_digit())
            .any(|digits| digits.len() > 3)
        {
            return Err(limits::too_much_text());
        }
        rest = &field[end + 1..];
        values.extend(match ((kind != Some('%')).then(|| terms.next()).flatten(), kind) {
            (Some(term), Some('s')) => Some(term.text()?.as_str().into()),
            (Some(term), Some('d' | 'i' | 'x' | 'X' | 'o')) => Some((term.number()? as i64).into()),
            (Some(term), _) => Some(term.number()?.into()),
            (None, _) => None,
        });
    }
    if values.len() == 1 && given.unnamed().len() > 1 {
        return Err(Fault::new(
            "`format` has no field for its values",
            "write '%.1f' | format(value)",
        ));
    }
    check_length(values.iter().flat_map(Value::as_str).map(str::len).sum())?;
    apply(given, &values, scope)
}

fn jinja(given: &Arguments<'_>, scope: &mut Scope<'_>) -> Result<Term, Fault> {
    let text = given.get(0)?.text()?;
    check_length(text.len())?;
    let mut values = vec![Value::from(text.as_str())];
    values.extend(given.optional(1).map(Term::text).transpose()?.map(|text| text.as_str().into()));
    values.extend(given.optional(2).map(Term::whole).transpose()?.map(Value::from));
    apply(given, &values, scope)
}

fn apply(given: &Arguments<'_>, values: &[Value], scope: &mut Scope<'_>) -> Result<Term, Fault> {
    static JINJA: LazyLock<Environment<'_>> = LazyLock::new(Environment::new);
    let result = JINJA.empty_state().apply_filter(given.name, values).map_err(|error| {
        given.misused(&format!(
            "fails: {}",
            printable(error.detail().unwrap_or("its arguments do not fit"))
        ))
    })?;
    let term = from_jinja(&result)?;
    scope.spend(20 + if let Term::List(list) = &term { list.len() } else { 0 }).map(|()| term)
}

pub fn from_jinja(value: &Value) -> Result<Term, Fault> {
    match value.kind() {
        ValueKind::Bool => Ok(Term::Flag(value.is_true())),
        ValueKind::Number => Term::finite(value.to_string().parse().unwrap_or(f64::NAN)),
        ValueKind::String => Ok(Term::Text(value.as_str().unwrap_or_default().into())),
        ValueKind::Seq | ValueKind::Iterable => {
            let items = value.try_iter().into_iter().flatten().map(|item| from_jinja(&item));
            Term::list(items.collect::<Result<Vec<_>, _>>()?)
        }
        _ => Ok(Term::None),
    }
}
