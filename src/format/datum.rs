//! A key's value, once it is checked.

use std::sync::Arc;

use smol_str::SmolStr;

use crate::base::{Color, Keyword, Vector};

#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Number(f64),
    Flag(bool),
    Text(SmolStr),
    /// The first spelling of a keyword.
    Word(&'static str),
    /// `None` for `"none"`, which unlike an invisible colour is no fill at all.
    Color(Option<Color>),
    Pair(Vector),
    Numbers(Arc<[f64]>),
    Points(Arc<[Vector]>),
    Texts(Arc<[SmolStr]>),
}

/// Where a connector starts or ends.
#[derive(Clone, Debug)]
pub enum End {
    Point(Vector),
    Name(SmolStr),
}

pub trait FromDatum: Sized {
    fn from_datum(datum: &Datum) -> Option<Self>;
}

macro_rules! impl_from_datum {
    ($($variant:ident: $type:ty,)+) => {$(
        impl FromDatum for $type {
            fn from_datum(datum: &Datum) -> Option<Self> {
                if let Datum::$variant(value) = datum { Some(Clone::clone(value)) } else { None }
            }
        }
    )+};
}

impl_from_datum! {
    Number: f64,
    Flag: bool,
    Text: SmolStr,
    Color: Option<Color>,
    Pair: Vector,
    Numbers: Arc<[f64]>,
    Points: Arc<[Vector]>,
    Texts: Arc<[SmolStr]>,
}

impl<K: Keyword> FromDatum for K {
    fn from_datum(datum: &Datum) -> Option<Self> {
        if let Datum::Word(name) = datum { K::find(name) } else { None }
    }
}

impl FromDatum for End {
    fn from_datum(datum: &Datum) -> Option<Self> {
        let point = Vector::from_datum(datum).map(Self::Point);
        point.or_else(|| SmolStr::from_datum(datum).map(Self::Name))
    }
}
