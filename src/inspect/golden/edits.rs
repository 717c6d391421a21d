//! What has been edited since a golden was recorded.

use std::collections::BTreeSet;

use serde_json::{Map, Value};

use super::matching::matching;
use super::record::{Record, RecordedShape};
use super::{Location, Rendering};
use crate::base::{Bounds, Point, Span};
use crate::inspect::diff::Mask;
use crate::layout::Description;

/// The keys that only say where a shape is.
const POSITIONS: [&str; 7] = ["at", "center", "from", "to", "points", "via", "translate"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Change {
    Added,
    Removed,
    Changed,
    Reordered,
}

pub struct Edit {
    pub change: Change,
    pub kind: String,
    pub name: Option<String>,
    /// Its text, before the edit if it was there then.
    pub words: Option<String>,
    /// Where the new value is written.
    pub location: Option<Location>,
    pub span: Option<Span>,
    pub keys: Vec<KeyChange>,
    /// The style, group or defaults that all the changed keys are from.
    pub owner: Option<String>,
    /// Around its pixels, before and after.
    pub bounds: Option<Bounds>,
}

#[derive(PartialEq)]
pub struct KeyChange {
    pub key: String,
    /// `Null` where it is not written.
    pub before: Value,
    pub after: Value,
}

pub struct Edits {
    /// Those that touch differing pixels, the likeliest cause first.
    pub list: Vec<Edit>,
    /// How many others there are.
    pub unseen: usize,
    /// How many boxes and connectors have the same keys, but another place.
    pub moved: usize,
}

fn changed_keys(old: &Map<String, Value>, new: &Map<String, Value>) -> Vec<KeyChange> {
    let change = |key: &String| {
        let [before, after] = [old, new].map(|keys| keys.get(key).cloned().unwrap_or_default());
        (before != after).then(|| KeyChange { key: key.clone(), before, after })
    };
    BTreeSet::from_iter(old.keys().chain(new.keys())).into_iter().flat_map(change).collect()
}

impl Edit {
    fn new(change: Change, shape: &RecordedShape) -> Self {
        Self {
            change,
            kind: shape.kind.clone(),
            name: shape.name.clone(),
            words: shape.keys.get("text").and_then(Value::as_str).map(str::to_owned),
            location: None,
            span: None,
            keys: Vec::new(),
            owner: None,
            bounds: shape.bounds(),
        }
    }

    fn between(old: &RecordedShape, new: &RecordedShape, description: &Description) -> Self {
        let mut keys = changed_keys(&old.keys, &new.keys);
        // A key that has gone from a shape is its own edit, although it now shows a style's value.
        let owner_of = |change: &KeyChange| {
            let has_own = |shape: &RecordedShape| {
                shape.keys.contains_key(&change.key) && !shape.from.contains_key(&change.key)
            };
            let owner = new.from.get(&change.key).or(old.from.get(&change.key));
            owner
                .and_then(Value::as_str)
                .filter(|_| !has_own(old) && !has_own(new))
                .map(str::to_owned)
        };
        keys.sort_by_key(|change| owner_of(change).is_some());
        let owner = keys.first().and_then(owner_of);
        let setting = description
            .keys
            .iter()
            .find(|(key, _)| keys.first().is_some_and(|first| first.key == *key));
        let span = setting
            .filter(|(_, setting)| setting.owner.is_some() == owner.is_some())
            .and_then(|found| found.1.span);
        let owner = owner
            .filter(|first| keys.iter().all(|change| owner_of(change).as_ref() == Some(first)));
        let bounds = old.bounds().into_iter().chain(new.bounds()).reduce(Bounds::union);
        Self {
            name: new.name.clone(),
            keys,
            owner,
            span,
            bounds,
            ..Self::new(Change::Changed, old)
        }
    }

    /// What only moves a shape is often the effect of another edit, as when data changes a scale.
    fn rank(&self) -> u8 {
        let is_position = |change: &KeyChange| {
            POSITIONS.contains(&change.key.rsplit('.').next().unwrap_or_default())
        };
        let shift = |change: &KeyChange| {
            let [a, b] = [&change.before, &change.after]
                .map(|point| Some([point.get(0)?.as_f64()?, point.get(1)?.as_f64()?]));
            a.zip(b).map(|(a, b)| [b[0] - a[0], b[1] - a[1]])
        };
        let is_resized = ["from", "to"]
            .map(|key| self.keys.iter().find(|change| change.key == key).and_then(shift));
        match self.change == Change::Changed && self.keys.iter().all(is_position) {
            false => 0,
            true if is_resized[0] != is_resized[1] => 1,
            true => 2,
        }
    }
}

impl Edits {
    /// `differing` is `None` where the images have two sizes, and every edit may be the cause.
    pub fn since(old: &Record, now: &Rendering, differing: Option<&Mask>) -> Option<Self> {
        let (scene, new) = (&now.scene, Record::of(now, &now.png)?);
        let (canvas, descriptions) = scene.descriptions.as_ref()?;
        let whole = scene.viewport.area().zoomed(now.zoom.into());
        let differs_within = |bounds: Bounds| {
            let part = bounds.intersection(whole);
            differing.is_none_or(|mask| !part.is_empty() && mask.within(part).next().is_some())
        };
        let paints_a_difference = |index: usize| {
            let (mut is_found, viewport) = (false, &scene.viewport);
            if new.shapes[index].bounds().is_some_and(differs_within) {
                let look = &mut |at: Point, _: u8| {
                    is_found = is_found
                        || differs_within(
                            viewport.image_pixels(Bounds::at(at)).zoomed(now.zoom.into()),
                        )
                };
                scene.figures[descriptions[index].figure].footprint(
                    viewport.magnification.as_ref(),
                    viewport.clip(),
                    look,
                );
            }
            is_found
        };

        let (matching, mut moved) = (matching(&old.shapes, &new.shapes), 0);
        let mut edits: Vec<(Edit, bool)> = Vec::new();
        let keys = changed_keys(&old.canvas, &new.canvas);
        if let Some(first) = keys.first() {
            let span = canvas
                .0
                .iter()
                .find(|setting| setting.field.name() == first.key)
                .and_then(|setting| setting.span);
            let (kind, name, words) = ("canvas".to_owned(), None, None);
            edits.push((
                Edit {
                    change: Change::Changed,
                    kind,
                    name,
                    words,
                    location: None,
                    span,
                    keys,
                    owner: None,
                    bounds: None,
                },
                true,
            ));
        }
        for (index, (shape, description)) in new.shapes.iter().zip(descriptions).enumerate() {
            let before = matching.old_of[index].map(|index| &old.shapes[index]);
            let mut edit = match before {
                None => Edit::new(Change::Added, shape),
                Some(before) if before.keys != shape.keys => {
                    Edit::between(before, shape, description)
                }
                Some(_) if matching.is_reordered[index] => Edit::new(Change::Reordered, shape),
                Some(before) => {
                    moved += usize::from(before.place != shape.place);
                    continue;
                }
            };
            edit.span = edit.span.or(scene.figures[description.figure].span);
            // Of a changed shape only the old box is known, not the old pixels.
            let has_left = before.filter(|_| edit.change == Change::Changed);
            let touches = differing.is_none()
                || has_left.and_then(RecordedShape::bounds).is_some_and(differs_within)
                || paints_a_difference(index);
            edits.push((edit, touches));
        }
        let removed = matching.removed.iter().map(|&index| &old.shapes[index]);
        edits.extend(removed.map(|shape| {
            (
                Edit::new(Change::Removed, shape),
                differing.is_none() || shape.bounds().is_some_and(differs_within),
            )
        }));

        let (count, located) = (edits.len(), |edit: Edit| Edit {
            location: edit.span.map(|span| Location::of(span, scene)),
            ..edit
        });
        let mut list: Vec<_> =
            edits.into_iter().filter(|edit| edit.1).map(|edit| located(edit.0)).collect();
        list.sort_by_key(Edit::rank);
        Some(Self { unseen: count - list.len(), list, moved })
    }
}
