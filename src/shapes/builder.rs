//! Shapes that are built in code. Their values are checked by the same readers as a file's.

use crate::base::limits::{NESTING, SERIES, too_deep};
use crate::base::{Color, Fault, Faults, Span};
use crate::format::{Data, Keys, Setting, Value};
use crate::layout::style::NAME;
use crate::layout::{Definition, Kind, PlainShape, Receiver};

/// A shape for [`Scene::add`](crate::Scene::add), which checks it.
///
/// Constructors and methods have the names and meanings of a scene file's tables and keys.
///
/// ```
/// use rastrum::{Arrow, Canvas, Color, Scene, Shape};
///
/// let mut scene = Scene::new(Canvas::new(80, 20))?;
/// scene.add(Shape::line([5, 10], [70, 10]).width(3).arrow(Arrow::End))?;
/// assert_eq!(scene.render().pixel(70, 10), Some(Color::BLACK));
///
/// let error = scene.add(Shape::circle([9, 9], 5).arrow(Arrow::End)).unwrap_err();
/// assert!(error.to_string().contains("`arrow` does not apply"));
/// # Ok::<(), rastrum::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Shape {
    pub(super) kind: Kind,
    keys: Keys,
    pub(super) children: Vec<Self>,
    /// The first fault of any method, kept for `send` to return.
    fault: Option<Fault>,
}

impl Shape {
    pub(super) fn new(definition: &Definition) -> Self {
        Self {
            kind: super::kind_of(definition),
            keys: Keys::default(),
            children: Vec::new(),
            fault: None,
        }
    }

    pub(super) fn with(mut self, key: &str, argument: impl Argument) -> Self {
        let field = self.kind.fields().iter().find(|field| field.name() == key);
        let field = field.ok_or_else(|| self.kind.refuse(key));
        match field.and_then(|field| field.read(&argument.into_value())) {
            Ok(setting) => self.keys.0.insert(0, Setting { span: None, ..setting }),
            Err(fault) => return self.refused(Fault { span: None, ..fault }),
        }
        self
    }

    pub(super) fn refused(self, fault: Fault) -> Self {
        Self { fault: self.fault.or(Some(fault)), ..self }
    }

    /// `depth` is the number of groups around it.
    pub(crate) fn send(&self, receiver: &mut impl Receiver, depth: usize) -> Result<(), Faults> {
        let labelled =
            |fault: Fault| fault.about(&self.kind.label(self.keys.get(&NAME).as_deref()));
        if let Some(fault) = &self.fault {
            return Err(labelled(fault.clone()).into());
        }
        if self.kind.is_a_chart() {
            return Ok(self.send_chart(receiver).map_err(labelled)?);
        }
        if self.kind.is_part_of_a_chart() {
            return Err(labelled(Fault::new(
                "it is a part of a chart",
                "give it to `Shape::chart`",
            ))
            .into());
        }
        if !self.kind.is_group() {
            return Ok(receiver.shape(self.kind, &self.keys, None, &Vec::new).map_err(labelled)?);
        }
        if depth == NESTING {
            return Err(too_deep().into());
        }
        receiver.open(&self.keys, None).map_err(labelled)?;
        self.children.iter().try_for_each(|child| child.send(receiver, depth + 1))?;
        receiver.close()
    }

    fn send_chart(&self, receiver: &mut impl Receiver) -> Result<(), Fault> {
        let plain =
            |shape: &Self| PlainShape { kind: shape.kind, keys: shape.keys.clone(), span: None };
        let (mut parts, mut allowed) = (Vec::new(), SERIES);
        for part in &self.children {
            if let Some(fault) = &part.fault {
                return Err(fault.clone().about(part.kind.name()));
            }
            if !part.kind.is_part_of_a_chart() {
                let help = "give it series and rules, and add other shapes to the scene";
                return Err(Fault::new(format!("it cannot hold a {}", part.kind), help));
            }
            allowed.take(1)?;
            parts.push(plain(part));
        }
        receiver.chart(&plain(self), &parts, &Vec::new)
    }
}

/// What a method of `Shape` can give a key.
pub(super) trait Argument: Sized {
    fn into_data(self) -> Data;

    fn into_value(self) -> Value {
        Value { span: Span::NOWHERE, data: self.into_data() }
    }
}

impl Argument for f64 {
    fn into_data(self) -> Data {
        Data::Float(self)
    }
}

impl Argument for bool {
    fn into_data(self) -> Data {
        Data::Flag(self)
    }
}

impl Argument for String {
    fn into_data(self) -> Data {
        Data::Text(self.into())
    }
}

impl Argument for Color {
    fn into_data(self) -> Data {
        if self == Self::NONE {
            Data::Text("none".into())
        } else {
            self.to_rgba().map(f64::from).to_vec().into_data()
        }
    }
}

impl<T: Into<f64>> Argument for [T; 2] {
    fn into_data(self) -> Data {
        match self.map(Into::into) {
            pair if pair.iter().all(|number| number.is_finite()) => Data::Pair(pair),
            pair => pair.to_vec().into_data(),
        }
    }
}

impl<T: Argument> Argument for Vec<T> {
    fn into_data(self) -> Data {
        Data::List(self.into_iter().map(T::into_value).collect())
    }
}
