//! Turns a series of `rows` and columns into plain series of points, for `chart::points`.
//!
//! `cells` finds what a key names in each row. `content` tells what such a column holds, and `reading`
//! makes samples of it, as its axis in `axes` asks. `direction` finds which column has the values,
//! and `disguises` the numbers that are none.

mod axes;
mod cells;
mod content;
mod direction;
mod disguises;
mod reading;

use std::collections::HashSet;
use std::sync::Arc;

use smol_str::{SmolStr, format_smolstr};

pub use axes::AxisReading;
use cells::Cells;
pub use cells::collect_names;
use content::Content;

use super::expression::Scope;
use crate::base::{Fault, Span, counted, limits};
use crate::chart::keys::*;
use crate::chart::merged_order;
use crate::data::{List, Term};
use crate::format::{Datum, Field, Keys, Quantity, Samples, Setting};
use crate::layout::typeface::WORDS;

/// A value of the column `by`, and the indices of its rows.
type Group = (Option<SmolStr>, Vec<usize>);

/// The keys that name columns besides `x`, `y` and `by`.
static FURTHER: [&Field; 4] = [&ERROR.field, &LOW.field, &HIGH.field, &SHADE.field];

/// The samples of all rows for one pair of `x` and `y`.
struct Columns {
    /// The direction in which the series runs.
    base: usize,
    both: [Samples; 2],
    further: Vec<(&'static Field, Samples)>,
    /// Of the column with the values.
    name: SmolStr,
}

/// A series that is being read.
struct Reader<'a, 'b> {
    keys: &'a Keys,
    rows: Arc<List>,
    axes: &'a mut [AxisReading; 3],
    scope: &'a mut Scope<'b>,
}

/// The keys of each plain series. `span` is where the rows are named.
pub fn of_rows(
    rows: &Term,
    span: Span,
    keys: &Keys,
    axes: &mut [AxisReading; 3],
    scope: &mut Scope<'_>,
) -> Result<Vec<Keys>, Fault> {
    let rows = cells::rows_of(rows, scope).map_err(|fault| fault.at(span))?;
    if keys.get(&PLOTTED).is_some() {
        return Err(Fault::new("it has both `rows` and `points`", "remove one of them"));
    }
    let [xs, ys] = [&X_COLUMNS, &Y_COLUMNS].map(|key| keys.get(key).unwrap_or_default());
    if xs.len() > 1 && ys.len() > 1 {
        return Err(Fault::new("`x` and `y` are both lists", "give a series for each pair"));
    }
    scope.work.take(rows.len().saturating_mul(2 + xs.len() + ys.len()))?;
    let mut reader = Reader { keys, rows, axes, scope };
    let groups = reader.groups()?;
    let pairs = xs.len().max(ys.len()).max(1);
    let (mut allowed_series, mut allowed_points) = (limits::SERIES, limits::POINTS);
    allowed_series.take(groups.len() * pairs)?;
    allowed_points.take(reader.rows.len().saturating_mul(pairs))?;

    let mut all = Vec::new();
    for pair in 0..pairs {
        let mut columns = reader.columns(pair, pairs)?;
        let groups = reader.placed(&groups, &mut columns);
        let column_name =
            [&xs, &ys].into_iter().find(|names| names.len() > 1).map(|names| &names[pair]);
        for (index, (group, members)) in groups.iter().enumerate() {
            let own = keys.get(&WORDS);
            let names_the_column = pairs > 1 || (own.is_none() && group.is_none());
            let column_name =
                names_the_column.then(|| column_name.unwrap_or(&columns.name).clone());
            let name =
                Vec::from_iter([own, group.clone(), column_name].into_iter().flatten()).join(" ");
            let mut rows = columns.with_gaps(members, index == 0 && groups.len() > 1);
            if keys.get(&FORM) == Some(SeriesForm::Heat) {
                columns.lead_with_the_order_of_y(&mut rows);
            }
            all.push(columns.plain_keys(keys, name.into(), &rows, span));
        }
    }
    Ok(all)
}

impl Reader<'_, '_> {
    /// What a key names for one of the `pairs` of `x` and `y`.
    fn cells(&mut self, field: &Field, pair: usize, pairs: usize) -> Result<Option<Cells>, Fault> {
        let Some(setting) = self.keys.find(field) else { return Ok(None) };
        let name = match &setting.datum {
            Datum::Text(name) => name,
            Datum::Texts(names) if names.is_empty() => return Ok(None),
            Datum::Texts(names) if names.len() == 1 => &names[0],
            Datum::Texts(names) if names.len() == pairs => &names[pair],
            Datum::Samples(one) if one.values.len() == 1 => return Ok(None),
            _ => {
                let message =
                    format!("`{}` is a list that does not match the series", field.name());
                let help = "name one column, or one for each column that is plotted";
                return Err(Fault::new(message, help).at(setting.span));
            }
        };
        Cells::find(&self.rows, name, setting.span, self.scope)
            .map(Some)
            .map_err(|fault| fault.at(setting.span))
    }

    /// In the order in which their values first appear.
    fn groups(&mut self) -> Result<Vec<Group>, Fault> {
        let Some(by) = self.cells(&BY.field, 0, 1)? else {
            return Ok(vec![(None, (0..self.rows.len()).collect())]);
        };
        let (mut names, mut groups) = (Samples::default(), Vec::new());
        for (row, cell) in by.iter().enumerate() {
            let name = cell.and_then(|cell| cell.text()).map_err(|fault| fault.at(by.span))?;
            let name =
                if name.trim().is_empty() { format_smolstr!("no {}", by.name) } else { name };
            let index = names.add_category(&name);
            if index == groups.len() {
                groups.push((Some(name), Vec::new()));
            }
            groups[index].1.push(row);
        }
        Ok(groups)
    }

    fn columns(&mut self, pair: usize, pairs: usize) -> Result<Columns, Fault> {
        let (keys, count) = (self.keys, self.rows.len());
        let [x, y] = [
            self.cells(&X_COLUMNS.field, pair, pairs)?,
            self.cells(&Y_COLUMNS.field, pair, pairs)?,
        ];
        let mut further = Vec::new();
        for field in FURTHER {
            further.extend(self.cells(field, pair, pairs)?.map(|cells| (field, cells)));
        }
        let floats = [&LOW, &HIGH].iter().all(|key| keys.find(&key.field).is_some());
        let counts =
            keys.get(&AGGREGATE) == Some(Aggregate::Count) || (has_bins(keys) && y.is_none());
        let is_heat = keys.get(&FORM) == Some(SeriesForm::Heat);
        let lacks = |axis: usize, help| Fault::new(format!("`{}` is missing", AXES[axis]), help);

        let (base, places, values) = match (x, y) {
            (None, _) if has_bins(keys) || is_heat => return Err(lacks(0, "name its column")),
            (Some(x), None) if (floats || counts) && !is_heat => (0, x, None),
            (None, None) if floats => (0, Cells::row_numbers(count), None),
            (_, None) => return Err(lacks(1, "name the column to plot")),
            (None, Some(y)) if counts || (floats && self.holds_names(&y)) => (1, y, None),
            (x, Some(y)) => {
                let x = x.unwrap_or_else(|| Cells::row_numbers(count));
                match !is_heat && self.runs_along_y(&x, &y)? {
                    true => (1, y, Some(x)),
                    false => (0, x, Some(y)),
                }
            }
        };
        let mut both = [Samples::default(), Samples::default()];
        both[base] = self.places(&places, base)?;
        both[1 - base] = match &values {
            Some(rows) if is_heat => self.places(rows, 1)?,
            _ if counts && !is_heat => {
                self.axes[1 - base].name_by("count");
                reading::ones(values.as_ref(), count)?
            }
            Some(values) => self.values(values, 1 - base)?,
            None => Samples::of(Quantity::Numbers, vec![f64::NAN; count]),
        };
        let name = values
            .as_ref()
            .map_or(if counts { "count" } else { "" }.into(), |values| values.name.clone());
        let mut columns = Columns { base, both, further: Vec::new(), name };
        for (field, cells) in further {
            let samples = match field == &SHADE.field {
                true if counts => reading::ones(Some(&cells), count)?,
                true => self.values(&cells, SHADES)?,
                false => self.ends(&cells, 1 - base, values.is_some())?,
            };
            columns.further.push((field, samples));
        }
        if is_heat && counts {
            if columns.further.is_empty() {
                columns.further.push((&SHADE.field, reading::ones(None, count)?));
            }
            self.axes[SHADES].name_by("count");
        }
        self.check_places(&places, &columns.both[base])?;
        if let Some(rows) = values.filter(|_| is_heat) {
            self.check_places(&rows, &columns.both[1])?;
        }
        Ok(columns)
    }

    fn holds_names(&self, y: &Cells) -> bool {
        self.axes[1].scale == Some(AxisScale::Category) || Content::of(y, false) == Content::Names
    }

    /// A row with no place is an error, or a note where the chart is whole without it.
    fn check_places(&mut self, cells: &Cells, samples: &Samples) -> Result<(), Fault> {
        let Some(row) = samples.values.iter().position(|value| value.is_nan()) else {
            return Ok(());
        };
        let message = format!("{}: it is missing, so the row has no place", cells.place(row));
        let help =
            "fill it in, or leave such rows out, as with `rows | rejectattr('COLUMN', 'missing')`";
        if !may_lack_places(self.keys) {
            return Err(Fault::new(message, help).at(cells.span));
        }
        let count = samples.values.iter().filter(|value| value.is_nan()).count();
        let message = format!("{message}; {} left out", counted(count, "row"));
        self.scope.remarks.notes.push(Fault::new(message, help).at(cells.span));
        Ok(())
    }

    /// The rows of each group that have a place, in the order of the base. Its categories are first
    /// put in an order that agrees with every group.
    fn placed(&self, groups: &[Group], columns: &mut Columns) -> Vec<Group> {
        let places = &mut columns.both[columns.base];
        let mut groups = groups.to_vec();
        for (_, members) in &mut groups {
            members.retain(|&row| !places.values[row].is_nan());
        }
        if places.has_categories() && groups.len() > 1 && !self.axes[columns.base].is_in_order {
            let mut orders = Vec::new();
            for (_, members) in &groups {
                let mut seen = HashSet::new();
                let indices = members.iter().map(|&row| places.values[row] as usize);
                orders.push(Vec::from_iter(indices.filter(|&index| seen.insert(index))));
            }
            places.reorder(&merged_order(places.categories.len(), &orders));
        }
        if !has_bins(self.keys) {
            for (_, members) in &mut groups {
                members.sort_by(|&a, &b| places.values[a].total_cmp(&places.values[b]));
            }
        }
        groups
    }
}

impl Columns {
    /// Each row, and whether it is the series' own. A chart takes the order of its categories from its
    /// points, so the first of several series gets a gap for each category that it lacks.
    fn with_gaps(&self, members: &[usize], is_first: bool) -> Vec<(u32, bool)> {
        let places = &self.both[self.base];
        let mut rows = Vec::from_iter(members.iter().map(|&row| (row as u32, true)));
        if is_first && places.has_categories() {
            let mut is_there = vec![false; places.categories.len()];
            for &row in members {
                is_there[places.values[row] as usize] = true;
            }
            for (row, &category) in
                places.values.iter().enumerate().filter(|(_, place)| !place.is_nan())
            {
                if !std::mem::replace(&mut is_there[category as usize], true) {
                    rows.push((row as u32, false));
                }
            }
            rows.sort_by(|a, b| {
                places.values[a.0 as usize].total_cmp(&places.values[b.0 as usize])
            });
        }
        rows
    }

    /// A heat map's rows have an order too. Points with no shade show it before the first tile.
    fn lead_with_the_order_of_y(&mut self, rows: &mut Vec<(u32, bool)>) {
        let (ys, Some(&(first, _))) = (&self.both[1], rows.first()) else { return };
        let (x, count) = (self.both[0].values[first as usize], ys.categories.len());
        let start = ys.values.len() as u32;
        self.both[0].values.extend(std::iter::repeat_n(x, count));
        self.both[1].values.extend((0..count).map(|index| index as f64));
        for (_, shades) in &mut self.further {
            shades.values.extend(std::iter::repeat_n(f64::NAN, count));
        }
        rows.splice(0..0, (start..start + count as u32).map(|row| (row, true)));
    }

    fn plain_keys(&self, keys: &Keys, name: SmolStr, rows: &[(u32, bool)], span: Span) -> Keys {
        let places = &self.both[self.base];
        let own = |samples: &Samples| {
            samples.picked(rows.iter().map(|&(row, is_own)| is_own.then_some(row as usize)))
        };
        let mut both = [
            places.picked(rows.iter().map(|&(row, _)| Some(row as usize))),
            own(&self.both[1 - self.base]),
        ];
        if self.base == 1 {
            both.reverse();
        }
        let mut settings =
            vec![(&WORDS.field, Datum::Text(name)), (&PLOTTED.field, Datum::Plotted(both.into()))];
        settings.extend(
            self.further
                .iter()
                .map(|(field, samples)| (*field, Datum::Samples(own(samples).into()))),
        );

        let mut plain = keys.clone();
        let of_columns = [&X_COLUMNS.field, &Y_COLUMNS.field, &BY.field];
        plain.0.retain(|old| {
            !of_columns.contains(&old.field) && settings.iter().all(|(new, _)| *new != old.field)
        });
        plain.0.extend(settings.into_iter().map(|(field, datum)| Setting {
            field,
            datum,
            span: Some(span),
            owner: None,
        }));
        plain
    }
}
