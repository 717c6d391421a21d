//! The values of expressions, as samples for a chart.

use super::expression::Scope;
use super::pattern::Pattern;
use crate::base::{Fault, Span, limits};
use crate::data::{Meaning, Term};
use crate::format::{Datum, Form, Sample, Samples};

/// What a value is worth on an axis.
pub fn sample(term: &Term) -> Result<Sample, Fault> {
    Ok(match (term, term.meaning()) {
        (Term::List(_) | Term::Row(_) | Term::Table(_) | Term::Loop(..), _) => {
            return Err(term.is_not("a number, a date or a text"));
        }
        (_, Meaning::Number(number)) => Sample::Number(number),
        (_, Meaning::Date(date)) => Sample::Date(date),
        _ if term.is_missing() => Sample::Missing,
        (Term::Text(text), _) => Sample::of_text(text),
        (Term::Cell(cell), Meaning::Doubt(doubt)) => return Err(cell.explain(doubt)),
        (Term::Cell(cell), Meaning::Stray) => return Err(cell.is_stray()),
        _ => Sample::Category(term.text()?),
    })
}

/// Evaluates a key of the form `Sample`, `Ticks` or `Plotted`.
pub fn datum(form: Form, pattern: &Pattern, scope: &mut Scope<'_>) -> Result<Option<Datum>, Fault> {
    let (mut both, mut allowed) = ([Samples::default(), Samples::default()], limits::POINTS);
    let mut add = |item: Term, span: Span| {
        allowed.take(1)?;
        let number = allowed.taken();
        match (&item, form) {
            (Term::Absent, _) => Ok(()),
            (Term::List(pair), Form::Plotted) if pair.len() == 2 => {
                for (samples, term) in both.iter_mut().zip(pair.iter()) {
                    samples.push_written(sample(&term)?, term.as_text(), span, || {
                        format!("point {number}")
                    })?;
                }
                Ok(())
            }
            (_, Form::Plotted) => Err(item.is_not("a point of two values")),
            (Term::Table(tick), Form::Ticks) => {
                let at = tick.get("at").ok_or_else(|| item.lacks(&Term::Text("at".into())))?;
                if let Some(text) = tick.get("text") {
                    both[0].texts.insert(both[0].values.len(), text.text()?);
                }
                both[0].push_written(sample(&at)?, at.as_text(), span, || format!("item {number}"))
            }
            _ => both[0]
                .push_written(sample(&item)?, item.as_text(), span, || format!("item {number}")),
        }
    };
    if pattern.has_items() && !matches!(form, Form::Sample) {
        // One at a time, since there can be millions.
        pattern.each_item(scope, &mut |item, scope| {
            add(item.evaluate(scope)?, item.span).map_err(|fault| fault.at(item.span))
        })?;
    } else {
        match pattern.evaluate(scope)? {
            Term::Absent => return Ok(None),
            one if matches!(form, Form::Sample) => add(one, pattern.span)?,
            Term::List(list) => {
                scope.work.take(list.len())?;
                list.iter().try_for_each(|item| add(item, pattern.span))?;
            }
            other => return Err(other.is_not("a list")),
        }
    }
    Ok(Some(match (form, both) {
        (Form::Plotted, both) => Datum::Plotted(both.into()),
        (_, [samples, _]) => Datum::Samples(samples.into()),
    }))
}
