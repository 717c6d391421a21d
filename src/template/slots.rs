//! The keys of a table, split into literal values and expressions to evaluate for each shape.

use std::borrow::Cow;

use super::pattern::{Braces, Pattern};
use super::{guesses, nested, plotting};
use crate::base::limits::Allowance;
use crate::base::{Fault, Faults, SourceMap, Span, Vector, limits, quoted, unknown};
use crate::data::Term;
use crate::files::Loader;
use crate::format::{
    Data, Datum, Entry, Field, Fields, Form, FromDatum, Keys, Setting, Table, Value,
};
use crate::raster::circle::CircleAlgorithm;
use crate::raster::line::LineAlgorithm;
use crate::template::expression::{NameSet, Scope};

/// How to read the values of one file.
#[derive(Clone, Copy)]
pub struct ReadMode<'a> {
    pub sources: &'a SourceMap,
    /// Before version 2, nothing is an expression.
    pub is_template: bool,
}

#[derive(Default)]
pub struct Slots {
    pub fixed: Keys,
    computed: Vec<(&'static Field, Pattern)>,
    /// The same table in included files, the strongest first. They give the keys that it lacks.
    included: Vec<Self>,
}

/// The keys of a shape whose values are names of files.
pub const FILE_KEYS: [&str; 2] = ["file", "font"];

pub const ADD_VERSION: &str = "add `version = 2` as the first line of the file";

pub fn needs_version(key: &str) -> Fault {
    Fault::new(format!("{} is for templates, which need version 2", quoted(key)), ADD_VERSION)
}

impl Form {
    pub fn braces(self) -> Braces {
        match self {
            Self::Text | Self::Texts | Self::Fonts | Self::Choice(..) => Braces::Required,
            Self::Column => Braces::Required,
            Self::Sample | Self::Ticks | Self::Plotted => Braces::OptionalButForDates,
            Self::Colors | Self::Spans | Self::Cells | Self::ChoiceOrPair(_) => Braces::Required,
            Self::Color | Self::FlagOrColor | Self::PointOrName => Braces::OptionalInLists,
            _ => Braces::Optional,
        }
    }
}

impl Slots {
    /// `refuse` is as for `match_fields`.
    pub fn read<'a>(
        entries: impl Iterator<Item = &'a Entry>,
        fields: &Fields,
        refuse: impl Fn(&str) -> Option<Fault>,
        mode: ReadMode<'_>,
    ) -> (Self, Faults) {
        let fixed = Keys(Vec::with_capacity(entries.size_hint().1.unwrap_or(0)));
        let mut slots = Self { fixed, ..Self::default() };
        let faults =
            match_fields(entries, fields, refuse, |field, value| slots.take(field, value, mode));
        (slots, faults)
    }

    fn take(
        &mut self,
        field: &'static Field,
        value: &Value,
        mode: ReadMode<'_>,
    ) -> Result<(), Fault> {
        let is_plain = || match field.form {
            Form::Spans | Form::Cells => nested::is_literal(value),
            Form::Ticks if !mode.is_template => true,
            form => form.braces().is_plain(value),
        };
        let is_rows = matches!(field.form, Form::Rows);
        if mode.is_template && (is_rows || !is_plain()) {
            // Rows that are written out are data, whose texts are no expressions.
            let braces = if is_rows && value.text().is_none() {
                Braces::Required
            } else {
                field.form.braces()
            };
            let pattern = match field.form {
                Form::Plotted => Pattern::of_points(value, mode.sources),
                _ => Pattern::read(value, braces, mode.sources),
            };
            let pattern = pattern.map_err(|fault| fault.about(&quoted(field.name())))?;
            self.computed.push((field, pattern));
            return Ok(());
        }
        match field.read(value) {
            Ok(setting) => self.fixed.0.push(setting),
            Err(fault)
                if is_plain()
                    || matches!(field.form, Form::Fonts)
                        && value.items().iter().any(Value::is_table) =>
            {
                return Err(fault);
            }
            Err(fault) => {
                let help = format!("{}; for expressions, {ADD_VERSION}", fault.help);
                return Err(Fault { help, ..fault });
            }
        }
        Ok(())
    }

    pub fn pattern(&self, field: &Field) -> Option<&Pattern> {
        self.computed.iter().find(|(own, _)| *own == field).map(|(_, pattern)| pattern)
    }

    pub fn has(&self, field: &Field) -> bool {
        self.fixed.find(field).is_some() || self.pattern(field).is_some()
    }

    /// Whether it has no expression.
    pub fn is_plain(&self) -> bool {
        self.computed.is_empty()
    }

    pub fn is_empty(&self) -> bool {
        self.fixed.0.is_empty() && self.computed.is_empty()
    }

    /// Falls back on an included table for the keys that it leaves unwritten.
    pub fn fill_from(&mut self, weaker: Self) {
        self.included.push(weaker);
    }

    pub fn collect_names(&self, names: &mut NameSet) {
        for (_, pattern) in &self.computed {
            pattern.collect_names(names);
        }
        for included in &self.included {
            included.collect_names(names);
        }
    }

    pub fn computes_a_file(&self) -> bool {
        self.computed.iter().any(|(field, _)| FILE_KEYS.contains(&field.name()))
    }

    /// Notes as inputs the files whose names can be worked out, and reads none.
    pub fn note_files(&self, scope: &mut Scope<'_>) {
        for included in &self.included {
            included.note_files(scope);
        }
        for (field, pattern) in &self.computed {
            if !FILE_KEYS.contains(&field.name()) {
                continue;
            }
            let Loader { sources, access, .. } = scope.loader;
            match datum(Form::Fonts, pattern, scope) {
                Ok(Some(files)) => {
                    for name in files.files() {
                        access.note(&sources.path_of(name, Some(pattern.span)));
                    }
                }
                Ok(None) => {}
                Err(_) => access.note_unknown(),
            }
        }
    }

    pub fn evaluate(&self, scope: &mut Scope<'_>) -> Result<Cow<'_, Keys>, Fault> {
        if self.computed.is_empty() && self.included.is_empty() {
            return Ok(Cow::Borrowed(&self.fixed));
        }
        let mut settings = self.settings_besides(&[], scope)?;
        for included in &self.included {
            settings.extend(included.settings_besides(&settings, scope)?);
        }
        Ok(Cow::Owned(Keys(settings)))
    }

    /// Its own keys, without those that `stronger` settings have decided.
    fn settings_besides(
        &self,
        stronger: &[Setting],
        scope: &mut Scope<'_>,
    ) -> Result<Vec<Setting>, Fault> {
        let is_open = |field: &Field| !stronger.iter().any(|setting| decides(setting, field));
        let mut settings = Vec::with_capacity(self.fixed.0.len() + self.computed.len());
        settings.extend(self.fixed.0.iter().filter(|setting| is_open(setting.field)).cloned());
        for &(field, ref pattern) in self.computed.iter().filter(|(field, _)| is_open(field)) {
            let about_key = |fault: Fault| fault.about(&quoted(field.name())).at(pattern.span);
            if let Some(datum) = datum(field.form, pattern, scope).map_err(about_key)? {
                settings.push(Setting { field, datum, span: Some(pattern.span), owner: None });
            }
        }
        Ok(settings)
    }
}

/// `algorithm` also decides for each family that has an algorithm of its name.
fn decides(setting: &Setting, field: &Field) -> bool {
    match (setting.field.name(), field.name()) {
        ("algorithm", "line_algorithm") => LineAlgorithm::from_datum(&setting.datum).is_some(),
        ("algorithm", "circle_algorithm") => CircleAlgorithm::from_datum(&setting.datum).is_some(),
        (own, other) => own == other,
    }
}

/// Evaluates one key. `None` if its value is absent, so that the key counts as not written.
fn datum(form: Form, pattern: &Pattern, scope: &mut Scope<'_>) -> Result<Option<Datum>, Fault> {
    if matches!(form, Form::Rows) {
        return Ok(None);
    }
    if matches!(form, Form::Sample | Form::Ticks | Form::Plotted) {
        return plotting::datum(form, pattern, scope);
    }
    if matches!(form, Form::Points) && pattern.has_items() {
        // One at a time, since there can be millions.
        let (mut points, mut allowed) = (Vec::new(), limits::POINTS);
        pattern.each_item(scope, &mut |item, scope| {
            allowed.take(1)?;
            let point = datum(Form::POINT, item, scope)?;
            points.extend(point.as_ref().and_then(Vector::from_datum));
            Ok(())
        })?;
        return Ok(Some(Datum::Points(points.into())));
    }
    match pattern.evaluate(scope)? {
        Term::Absent => Ok(None),
        // A list that an expression gives is printed, unless it is of spans.
        term if matches!(form, Form::Spans)
            && !pattern.has_items()
            && !nested::has_spans(&term) =>
        {
            Ok(Some(Datum::Text(term.text()?)))
        }
        term if matches!(form, Form::Spans | Form::Cells) => {
            form.read(&nested::value(&term, pattern.span, &mut scope.work)?).map(Some)
        }
        term => form.read(&to_value(&term, form, pattern.span, &mut scope.work)?).map(Some),
    }
}

/// A term as it would be written for a key of this form.
fn to_value(term: &Term, form: Form, span: Span, work: &mut Allowance) -> Result<Value, Fault> {
    let data = match (term, form) {
        (Term::List(list), _) if !matches!(form, Form::Text | Form::Choice(..) | Form::Flag) => {
            // A list that becomes a value takes several times the memory.
            work.take(list.len().saturating_mul(8))?;
            let inner = match form {
                Form::Texts | Form::ChoiceOrPair(_) => Form::Text,
                Form::Fonts => Form::Fonts,
                Form::Column => Form::Column,
                Form::Colors => Form::Color,
                _ => Form::LENGTH,
            };
            let items = list.iter().filter(|item| !matches!(item, Term::Absent));
            let items = items.map(|item| to_value(&item, inner, span, work));
            Data::List(items.collect::<Result<_, _>>()?)
        }
        (Term::Table(_), Form::Fonts) => {
            let mut entries = Vec::new();
            for (key, file) in term.entries()? {
                entries.push(Entry {
                    key,
                    key_span: span,
                    value: to_value(&file, Form::Text, span, work)?,
                });
            }
            Data::Table(Table(entries))
        }
        (Term::Table(_), Form::Colors) => {
            let help = "list them in the order of the series, as in [\"teal\", \"orange\"]";
            return Err(Fault { help: help.to_owned(), ..term.is_not("a list of colours") });
        }
        (Term::None, Form::Color) => Data::Text("none".into()),
        (Term::Flag(flag), Form::Bins) => Data::Flag(*flag),
        (_, Form::Column) if term.is_missing() => Data::Float(f64::NAN),
        (_, Form::Column) if let Some(number) = term.as_number() => Data::Float(number),
        (Term::Cell(cell), Form::Flag) if cell.is_empty() => Data::Flag(false),
        (Term::Cell(cell), Form::Flag) => {
            Data::Flag(cell.as_flag().ok_or_else(|| term.is_not("true or false"))?)
        }
        (Term::Text(_), Form::Flag) => return Err(term.is_not("true or false")),
        (_, Form::Flag) => Data::Flag(term.is_true()),
        (Term::Cell(cell), Form::Color | Form::Choice(..) | Form::ChoiceOrPair(_))
            if cell.is_empty() =>
        {
            return Err(cell.is_needed());
        }
        _ if form.braces() == Braces::Optional => Data::Float(term.number()?),
        _ => Data::Text(term.text()?),
    };
    Ok(Value { span, data })
}

/// Pairs each entry with its field. `refuse` may explain a key that is not among `fields` better
/// than by calling it unknown.
fn match_fields<'a>(
    entries: impl Iterator<Item = &'a Entry>,
    fields: &Fields,
    refuse: impl Fn(&str) -> Option<Fault>,
    mut take: impl FnMut(&'static Field, &'a Value) -> Result<(), Fault>,
) -> Faults {
    let mut faults = Faults::default();
    let mut seen = 0_u128; // One bit for each of `fields`.
    for Entry { key, key_span, value } in entries {
        let result = match fields.iter().position(|field| field.is_spelled(key)) {
            None => Err(refuse(key).unwrap_or_else(|| unknown_key(key, fields)).at(*key_span)),
            Some(index) if seen & 1 << index != 0 => Err(twice(fields[index].name()).at(*key_span)),
            Some(index) => {
                seen |= 1 << index;
                take(fields[index], value)
            }
        };
        faults.keep(result);
    }
    faults
}

fn unknown_key(name: &str, fields: &Fields) -> Fault {
    let known: Vec<_> = fields.iter().map(|field| field.name()).collect();
    let fault = unknown("key", name, &known);
    Fault { help: guesses::for_key(name).unwrap_or(fault.help), ..fault }
}

pub fn twice(name: &str) -> Fault {
    Fault::new(format!("`{name}` is given twice, in two spellings"), "remove one of them")
}
