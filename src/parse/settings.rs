//! The top level of a scene apart from its shapes: version, canvas, styles and defaults.

use std::collections::BTreeMap;

use toml::de::DeTable;

use super::fields::{self, CanvasTable, Fields, ShapeTable};
use super::value::{self, Value};
use super::{Faults, Problem, guesses, table};
use crate::error::{Fault, quoted};
use crate::keyword::{Keyword, unknown};
use crate::scene::{Canvas, Fonts, Kind, Style, Viewport};

/// The newest version of the format that this release reads.
pub const VERSION: u32 = 1;

const NAMES: [&str; 4] = ["version", "canvas", "styles", "defaults"];

pub struct Settings<'a> {
    /// `None` only where a fault says why.
    pub viewport: Option<Viewport>,
    pub fonts: &'a Fonts,
    /// Each with the defaults below it.
    styles: BTreeMap<String, Style>,
    defaults: Style,
}

impl<'a> Settings<'a> {
    pub fn read(root: &DeTable<'_>, fonts: &'a Fonts, faults: &mut Faults) -> Self {
        let [version, canvas, styles, defaults] = top_level(root, faults);
        if let Some(version) = version {
            faults.version = check_version(version).err();
        }
        let viewport = read_canvas(canvas, faults);
        let mut settings =
            Self { viewport, fonts, styles: BTreeMap::new(), defaults: Style::default() };

        match styles.map(|styles| table::of(styles, "[styles.NAME]")) {
            Some(Ok(styles)) => {
                for (name, style) in styles {
                    let subject = format!("style {}", quoted(name.get_ref()));
                    let style = settings.read_style(style, &fields::of_style(), &subject, faults);
                    settings.styles.insert(name.get_ref().to_string(), style);
                }
            }
            Some(Err(problem)) => faults.add(problem),
            None => {}
        }
        if let Some(defaults) = defaults {
            settings.defaults =
                settings.read_style(defaults, &fields::of_defaults(), "defaults", faults);
        }
        settings.styles.values_mut().for_each(|style| style.inherit(&settings.defaults));
        settings
    }

    /// What a shape inherits, given its `style` key.
    pub fn inherited(&self, style_name: Option<&str>) -> Result<&Style, Fault> {
        let Some(name) = style_name else { return Ok(&self.defaults) };
        self.styles.get(name).ok_or_else(|| {
            const MOST_LISTED: usize = 100;
            let known: Vec<_> = self.styles.keys().take(MOST_LISTED).map(String::as_str).collect();
            let mut fault = unknown("style", name, &known);
            if matches!(name, "dashed" | "dotted") {
                fault.help = "use `dash = [6, 3]`, or define this style in [styles]".to_owned();
            } else if known.is_empty() {
                fault.help = "define it in a [styles.NAME] table".to_owned();
            }
            fault
        })
    }

    fn read_style(
        &self,
        value: &Value<'_>,
        fields: &Fields<ShapeTable>,
        subject: &str,
        faults: &mut Faults,
    ) -> Style {
        let mut report = |problem: Problem| faults.add(problem.about(subject));
        let header = if subject == "defaults" { "[defaults]" } else { "[styles.NAME]" };
        let Ok(source) = table::of(value, header).map_err(&mut report) else {
            return Style::default();
        };
        let mut read = ShapeTable::default();
        let refuse = |key: &str| {
            let message = format!("`{}` belongs to one shape", fields::known_elsewhere(key)?);
            Some(Fault::new(message, "move it to the shape's own table"))
        };
        table::read(source, fields, &mut read, refuse).into_iter().for_each(&mut report);

        let mut style = read.keys.style;
        let (line, circle) = read.any_algorithm.unwrap_or_default();
        style.line_algorithm = style.line_algorithm.or(line);
        style.circle_algorithm = style.circle_algorithm.or(circle);
        let span_of = |key| table::span_of(source, key).unwrap_or(value.span());
        if let Some(Err(fault)) = style.font.as_deref().map(|font| self.fonts.load(font)) {
            report(fault.at(span_of("font")));
        }
        match self.inherited(read.style_name.as_deref()) {
            Ok(base) => style.inherit(base),
            Err(fault) => report(fault.at(span_of("style"))),
        }
        style
    }
}

/// The values of `NAMES`. Any other name must be a shape's.
fn top_level<'a, 'b>(root: &'a DeTable<'b>, faults: &mut Faults) -> [Option<&'a Value<'b>>; 4] {
    let mut found = [None; 4];
    for (key, value) in root {
        let name: &str = key.get_ref();
        if let Some(index) = NAMES.iter().position(|known| known.eq_ignore_ascii_case(name)) {
            if found[index].replace(value).is_some() {
                faults.add(table::twice(NAMES[index]).at(key.span()));
            }
        } else if Kind::find(name).is_none() {
            let known: Vec<_> = Kind::ALL.iter().map(|kind| kind.name()).chain(NAMES).collect();
            let mut fault = unknown("table or key", name, &known);
            if fields::CANVAS.iter().any(|field| field.is_spelled(name)) {
                fault.help = "put it under a [canvas] header".to_owned();
            } else if let Some(help) = guesses::for_table(name) {
                fault.help = help.to_owned();
            }
            faults.add(fault.at(key.span()));
        }
    }
    found
}

fn check_version(value: &Value<'_>) -> Result<(), Problem> {
    let version = value::number(value).map_err(|problem| problem.about("`version`"))?;
    let fault = if version == f64::from(VERSION) {
        return Ok(());
    } else if version > f64::from(VERSION) {
        let message =
            format!("the scene is version {version}; this rastrum reads version {VERSION}");
        Fault::new(message, "upgrade rastrum to open it")
    } else {
        Fault::new(format!("there is no version {version}"), format!("use `version = {VERSION}`"))
    };
    Err(fault.at(value.span()))
}

fn read_canvas(value: Option<&Value<'_>>, faults: &mut Faults) -> Option<Viewport> {
    const NEEDED: &str = "a scene needs a [canvas] table with `width` and `height`, in pixels";
    let Some(value) = value else {
        faults.add(Fault::new("the scene has no [canvas]", NEEDED).at(0..0));
        return None;
    };
    let mut report = |problem: Problem| faults.add(problem.about("canvas"));
    let source = table::of(value, "[canvas]").map_err(&mut report).ok()?;
    let mut read = CanvasTable::default();
    let problems = table::read(source, fields::CANVAS, &mut read, |_| None);
    if !problems.is_empty() {
        problems.into_iter().for_each(report);
        return None;
    }

    let viewport = || {
        let missing = |key: &str| Fault::new(format!("`{key}` is missing"), NEEDED);
        let width = read.width.ok_or_else(|| missing("width"))?;
        let mut canvas = Canvas::new(width, read.height.ok_or_else(|| missing("height"))?);
        canvas.background = read.background.unwrap_or(canvas.background);
        canvas.origin = read.origin.map(|origin| [origin.x as f64, origin.y as f64]);
        canvas.y_axis(read.y_axis.unwrap_or_default()).viewport()
    };
    viewport().map_err(|fault| report(fault.at(value.span()))).ok()
}
