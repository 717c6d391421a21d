//! One shape's keys: its own, then its style's, its groups' from the nearest, and the defaults.

use crate::base::{Color, Fault, SourceMap, Span, Transform};
use crate::files::Assets;
use crate::format::{Field, FromDatum, Key, Keys, Setting};
use crate::layout::Kind;

pub struct Cascade<'a> {
    pub kind: Kind,
    pub own: &'a Keys,
    /// The keys of its named style, and those of its groups and the defaults.
    pub inherited: [&'a [Setting]; 2],
    pub span: Option<Span>,
    pub sources: &'a SourceMap,
    pub assets: &'a Assets<'a>,
    /// Takes what must stand upright on the image, with y down, to the scene's axes.
    pub upright: Transform,
    /// The colour of a line or a text that is given none.
    pub ink: Color,
    pub stacking: Stacking,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stacking {
    None,
    /// The group around it is a stack.
    Item,
    /// A group further out is.
    WithinAnItem,
}

impl Cascade<'_> {
    /// From the strongest to the weakest.
    pub fn settings(&self) -> impl Iterator<Item = &Setting> {
        let [of_style, of_groups] = self.inherited;
        self.own.0.iter().chain(of_style).chain(of_groups)
    }

    pub fn takes(&self, field: &Field) -> bool {
        self.kind.fields().contains(&field)
    }

    /// An inherited key that does not apply to this kind is passed over.
    pub fn find(&self, field: &Field) -> Option<&Setting> {
        let setting = self.settings().find(|setting| setting.field == field)?;
        self.takes(field).then_some(setting)
    }

    pub fn get<T: FromDatum>(&self, key: &Key<T>) -> Option<T> {
        T::from_datum(&self.find(&key.field)?.datum)
    }

    pub fn require<T: FromDatum>(&self, key: &Key<T>) -> Result<T, Fault> {
        self.own.get(key).ok_or_else(|| self.lacks(&key.field))
    }

    pub fn require_setting(&self, field: &Field) -> Result<&Setting, Fault> {
        self.own.find(field).ok_or_else(|| self.lacks(field))
    }

    fn lacks(&self, field: &Field) -> Fault {
        let needed: Vec<_> =
            self.kind.definition().required.iter().map(|field| field.name()).collect();
        let help = format!("add it; every {} needs: {}", self.kind, needed.join(", "));
        Fault::new(format!("`{}` is missing", field.name()), help).at(self.span)
    }

    /// Where the key's value is written, or else the shape.
    pub fn span_of<T>(&self, key: &Key<T>) -> Option<Span> {
        self.find(&key.field).and_then(|setting| setting.span).or(self.span)
    }
}
