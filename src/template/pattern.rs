//! A value of a template: TOML with expressions in it, parsed once and evaluated often.

use std::ops::Range;

use smol_str::SmolStr;

use super::control::{self, Control};
use crate::base::{Fault, SourceMap, Span, unknown};
use crate::data;
use crate::data::Term;
use crate::format::amounts::Amount;
use crate::format::{Data, Sample, Table, Value};
use crate::template::expression::{Expression, NameSet, Piece, Scope, pieces};

pub struct Pattern {
    pub span: Span,
    syntax: Syntax,
}

enum Syntax {
    Fixed(Term),
    /// One expression, whose value keeps its type.
    Whole(Expression),
    /// In a chart, a word that is a category unless a var has that name.
    NameOrText(Expression, SmolStr),
    Text(Vec<Piece>),
    List(Vec<Pattern>),
    Table(Vec<(SmolStr, Pattern)>),
    /// `{ for = "...", at = ... }`
    Repeated(Box<Control>, Box<Pattern>),
}

/// Whether a text needs `{{ }}` to be an expression. Where only a number can stand, it does not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Braces {
    Required,
    OptionalInLists,
    Optional,
    /// Where a date can stand too, `"2026-01-01"` is that and not a subtraction.
    OptionalButForDates,
}

impl Braces {
    fn inside_a_list(self) -> Self {
        if self == Self::OptionalInLists { Self::Optional } else { self }
    }

    pub fn are_optional(self) -> bool {
        matches!(self, Self::Optional | Self::OptionalButForDates)
    }

    /// Whether `value` is a literal, with nothing to evaluate.
    pub fn is_plain(self, value: &Value) -> bool {
        match &value.data {
            Data::Text(text) if self == Self::OptionalButForDates => {
                matches!(Sample::of_text(text), Sample::Date(_))
            }
            Data::Text(text) => self != Self::Optional && !has_braces(text),
            Data::List(items) => items.iter().all(|item| self.inside_a_list().is_plain(item)),
            _ => !value.is_table(),
        }
    }
}

fn has_braces(text: &str) -> bool {
    text.contains("{{") || text.contains("{%")
}

/// Maps a range of `text` to its span in the file, or to all of `span` if escapes hide it there.
pub fn locator(
    sources: &SourceMap,
    span: Span,
    text: &str,
) -> impl Fn(Range<usize>) -> Span + use<> {
    let whole = sources.narrow(span, text, 0..text.len());
    move |part| if whole == span { span } else { whole.part(part) }
}

impl Pattern {
    pub fn fixed(term: Term, span: Span) -> Self {
        Self { span, syntax: Syntax::Fixed(term) }
    }

    pub fn of(expression: Expression) -> Self {
        Self { span: expression.span, syntax: Syntax::Whole(expression) }
    }

    pub fn read(value: &Value, braces: Braces, sources: &SourceMap) -> Result<Self, Fault> {
        let span = value.span;
        let syntax = match (&value.data, value.table()) {
            // In a chart, `nan` is a gap.
            (Data::Float(gap), _) if gap.is_nan() && braces == Braces::OptionalButForDates => {
                Syntax::Fixed(Term::None)
            }
            _ if braces.is_plain(value) && !has_gaps(value, braces) => {
                Syntax::Fixed(data::literal(value)?)
            }
            (Data::Text(text), _) => of_text(text, braces, &locator(sources, span, text))?,
            (Data::List(items), _) => {
                let item = |item| Self::read(item, braces.inside_a_list(), sources);
                Syntax::List(items.iter().map(item).collect::<Result<_, _>>()?)
            }
            (_, Some(table)) if braces != Braces::Required || is_repeated(&table) => repeated(
                &table,
                span,
                if braces.are_optional() { braces } else { Braces::Optional },
                sources,
            )?,
            (_, table) => {
                let entries = table.iter().flat_map(|table| &table.0);
                let entries = entries.map(|entry| {
                    Ok((entry.key.clone(), Self::read(&entry.value, braces, sources)?))
                });
                Syntax::Table(entries.collect::<Result<_, Fault>>()?)
            }
        };
        Ok(Self { span, syntax })
    }

    /// As `read`, for the `points` of a chart. Among names such as `"0-17"` or `"3.10"`, a string of
    /// digits is a name too.
    pub fn of_points(value: &Value, sources: &SourceMap) -> Result<Self, Fault> {
        let mut pattern = Self::read(value, Braces::OptionalButForDates, sources)?;
        let (Syntax::List(points), Some(written)) = (&mut pattern.syntax, value.list()) else {
            return Ok(pattern);
        };
        for axis in 0..2 {
            let text = |point: &Value| point.list()?.get(axis)?.text().cloned();
            let ends_in_a_zero = |text: &str| text.ends_with(".10") && is_a_numeral(text);
            if !written
                .iter()
                .filter_map(text)
                .any(|text| is_a_label(&text) || ends_in_a_zero(&text))
            {
                continue;
            }
            for (point, text) in points.iter_mut().zip(written.iter().map(text)) {
                if let (Syntax::List(pair), Some(text)) =
                    (&mut point.syntax, text.filter(|text| is_a_numeral(text)))
                {
                    pair[axis].syntax = Syntax::Fixed(Term::Text(text));
                }
            }
        }
        Ok(pattern)
    }

    pub fn collect_names(&self, names: &mut NameSet) {
        match &self.syntax {
            Syntax::Fixed(_) => {}
            Syntax::Whole(expression) | Syntax::NameOrText(expression, _) => {
                expression.collect_names(names)
            }
            Syntax::Text(pieces) => {
                for piece in pieces {
                    if let Piece::Expression(expression) = piece {
                        expression.collect_names(names);
                    }
                }
            }
            Syntax::List(items) => {
                for item in items {
                    item.collect_names(names);
                }
            }
            Syntax::Table(entries) => {
                for (_, value) in entries {
                    value.collect_names(names);
                }
            }
            Syntax::Repeated(control, item) => {
                let mut inner = NameSet::new();
                control.collect_names(&mut inner);
                item.collect_names(&mut inner);
                names.extend(inner.into_iter().filter(|name| !control.repeats_with(name)));
            }
        }
    }

    pub fn evaluate(&self, scope: &mut Scope<'_>) -> Result<Term, Fault> {
        self.evaluate_unlocated(scope).map_err(|fault| fault.at(self.span))
    }

    fn evaluate_unlocated(&self, scope: &mut Scope<'_>) -> Result<Term, Fault> {
        scope.work.take(1)?;
        match &self.syntax {
            Syntax::Fixed(term) => Ok(term.clone()),
            Syntax::Whole(expression) => expression.evaluate(scope),
            Syntax::NameOrText(name, text) => {
                Ok(name.evaluate(scope).unwrap_or(Term::Text(text.clone())))
            }
            Syntax::Text(pieces) => {
                let mut text = String::new();
                for piece in pieces {
                    match piece {
                        Piece::Text(fixed) => text.push_str(fixed),
                        Piece::Expression(expression) => {
                            let written = expression.evaluate(scope)?.write(&mut text);
                            written.map_err(|fault| fault.at(expression.span))?;
                        }
                    }
                }
                scope.work.take(text.len() / 4)?;
                Ok(Term::Text(text.into()))
            }
            Syntax::List(_) | Syntax::Repeated(..) => {
                let mut items = Vec::new();
                self.each_item(scope, &mut |item, scope| {
                    items.push(item.evaluate(scope)?);
                    Ok(())
                })?;
                Term::list(items)
            }
            Syntax::Table(entries) => {
                let entries =
                    entries.iter().map(|(key, value)| Ok((key.clone(), value.evaluate(scope)?)));
                Term::table(entries.collect::<Result<_, Fault>>()?)
            }
        }
    }

    /// Whether it is written as a list or a loop, whose items `each_item` goes through.
    pub fn has_items(&self) -> bool {
        matches!(self.syntax, Syntax::List(_) | Syntax::Repeated(..))
    }

    pub fn as_expression(&self) -> Option<&Expression> {
        if let Syntax::Whole(expression) = &self.syntax { Some(expression) } else { None }
    }

    pub fn as_fixed(&self) -> Option<&Term> {
        if let Syntax::Fixed(term) = &self.syntax { Some(term) } else { None }
    }

    /// Whether it is text with expressions in it.
    pub fn is_spliced(&self) -> bool {
        matches!(self.syntax, Syntax::Text(_))
    }

    /// Visits the items of a list or a loop. A loop within a list is flattened into that list.
    pub fn each_item(
        &self,
        scope: &mut Scope<'_>,
        visit: &mut dyn FnMut(&Self, &mut Scope<'_>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        match &self.syntax {
            Syntax::List(items) => items.iter().try_for_each(|item| match item.syntax {
                Syntax::Repeated(..) => item.each_item(scope, visit),
                _ => visit(item, scope),
            }),
            Syntax::Repeated(control, item) => control.run(scope, &mut |scope| visit(item, scope)),
            _ => Ok(()),
        }
    }
}

fn has_gaps(value: &Value, braces: Braces) -> bool {
    match &value.data {
        _ if braces != Braces::OptionalButForDates => false,
        Data::List(items) => items.iter().any(|item| has_gaps(item, braces)),
        Data::Float(number) => number.is_nan(),
        _ => false,
    }
}

fn is_a_numeral(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
}

/// Whether a string in a chart names something, though it is of digits and signs: a range such as
/// `0-17`, `65+` or `<18`, a version such as `1.9.1`, or an amount such as `1.5 s`.
fn is_a_label(text: &str) -> bool {
    let number =
        |digits: &str| digits.trim().parse::<f64>().ok().filter(|_| is_a_numeral(digits.trim()));
    let is_a_range = text.split_once(['-', '–']).is_some_and(|(low, high)| {
        number(low).zip(number(high.trim_end_matches('%'))).is_some_and(|(low, high)| low < high)
    });
    let bare = text.trim_start_matches(['<', '>', '=', '≤', '≥', ' ']).trim_end_matches(['+', '%']);
    is_a_range
        || (is_a_numeral(bare) && (bare.len() < text.trim().len() || bare.matches('.').count() > 1))
        || Amount::of(text).is_some()
}

fn of_text(
    text: &str,
    braces: Braces,
    locate: &dyn Fn(Range<usize>) -> Span,
) -> Result<Syntax, Fault> {
    if braces == Braces::OptionalButForDates && is_a_label(text) {
        return Ok(Syntax::Fixed(Term::Text(text.into())));
    }
    let is_of_a_word = |letter: char| letter.is_alphanumeric() || matches!(letter, ' ' | '_');
    if braces == Braces::OptionalButForDates && text.chars().all(is_of_a_word) {
        return Ok(match Expression::parse(text, locate) {
            Ok(expression) if text.contains(' ') => Syntax::Whole(expression),
            Ok(name) => Syntax::NameOrText(name, text.into()),
            Err(_) => Syntax::Fixed(Term::Text(text.into())),
        });
    }
    if braces.are_optional() && !has_braces(text) {
        return Expression::parse(text, locate).map(Syntax::Whole);
    }
    let mut pieces = pieces(text, locate)?;
    // A long expression is often on lines of its own; that white space must not make it a text.
    let is_margin = |piece: &Piece| {
        let Piece::Text(text) = piece else { return false };
        text.trim().is_empty() && (braces.are_optional() || text.contains('\n'))
    };
    if pieces.iter().filter(|piece| !is_margin(piece)).count() == 1 {
        pieces.retain(|piece| !is_margin(piece));
    }
    Ok(match <[_; 1]>::try_from(pieces) {
        Ok([Piece::Expression(expression)]) => Syntax::Whole(expression),
        Ok([Piece::Text(text)]) => Syntax::Fixed(Term::Text(text)),
        Err(pieces) => Syntax::Text(pieces),
    })
}

fn is_repeated(table: &Table) -> bool {
    ["for", "at"].iter().all(|key| table.get(key).is_some())
}

fn repeated(
    table: &Table,
    span: Span,
    braces: Braces,
    sources: &SourceMap,
) -> Result<Syntax, Fault> {
    // A tick can have its text beside its place.
    let text = table.get("text").filter(|_| braces == Braces::OptionalButForDates);
    let is_known = |key: &str| {
        control::is_key(key)
            || key.eq_ignore_ascii_case("at")
            || (text.is_some() && key.eq_ignore_ascii_case("text"))
    };
    if let Some(entry) = table.0.iter().find(|entry| !is_known(&entry.key)) {
        let help =
            "write a point as [x, y], or repeat one with { for = \"i in range(9)\", at = [x, y] }";
        let fault = unknown("key", &entry.key, &["for", "if", "vars", "at"]).at(entry.key_span);
        return Err(Fault { help: help.to_owned(), ..fault });
    }
    let missing =
        || Fault::new("`at` is missing", "add the point of each turn: `at = [x, y]`").at(span);
    let mut at = Pattern::read(table.get("at").ok_or_else(missing)?, braces, sources)?;
    if let Some(text) = text {
        let text = Pattern::read(text, Braces::Required, sources)?;
        at =
            Pattern { span, syntax: Syntax::Table(vec![("at".into(), at), ("text".into(), text)]) };
    }
    Ok(Syntax::Repeated(Box::new(Control::read(table, sources)?), Box::new(at)))
}
