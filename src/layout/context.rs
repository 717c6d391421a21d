//! What all the shapes of a scene share: its styles, its defaults, its fonts and its pictures.

use std::collections::BTreeMap;

use smol_str::SmolStr;

use super::style::{ALGORITHM, STYLE};
use super::typeface::FONT;
use super::{Cascade, Kind, Settings, Stacking};
use crate::base::{Color, Fault, Faults, SourceMap, Span, Transform, quoted, unknown};
use crate::files::{Assets, Loader};
use crate::format::{Keys, Setting};
use crate::render::Canvas;

pub struct Context<'a> {
    pub sources: &'a SourceMap,
    pub assets: Assets<'a>,
    pub canvas: Canvas,
    pub upright: Transform,
    ink: Color,
    styles: BTreeMap<SmolStr, Keys>,
    pub defaults: Keys,
}

impl<'a> Context<'a> {
    pub fn bare(loader: &'a Loader, canvas: &Canvas) -> Self {
        Self {
            sources: &loader.sources,
            assets: Assets::new(loader),
            canvas: canvas.clone(),
            upright: canvas.upright(),
            ink: canvas.ink(),
            styles: BTreeMap::new(),
            defaults: Keys::default(),
        }
    }

    pub fn new(
        loader: &'a Loader,
        canvas: &Canvas,
        settings: &Settings,
        faults: &mut Faults,
    ) -> Self {
        let mut context = Self::bare(loader, canvas);
        for (name, keys) in &settings.styles {
            let passed = context.load_table(keys, &format!("style {}", quoted(name)));
            context.styles.insert(name.clone(), faults.keep(passed).unwrap_or_default());
        }
        let defaults = context.load_table(&settings.defaults, "defaults");
        context.defaults = faults.keep(defaults).unwrap_or_default();
        context
    }

    /// Loads the fonts of a style or the defaults, and returns the keys that it passes down.
    fn load_table(&self, keys: &Keys, owner: &str) -> Result<Keys, Fault> {
        for font in keys.find(&FONT.field).iter().flat_map(|fonts| fonts.datum.files()) {
            self.assets.font(font, keys.span_of(&FONT)).map_err(|fault| fault.about(owner))?;
        }
        self.passed_down(keys, owner).map_err(|fault| fault.about(owner))
    }

    /// What shapes inherit from a table: its style keys, and then those of the style that it names.
    pub fn passed_down(&self, keys: &Keys, owner: &str) -> Result<Keys, Fault> {
        let own = keys.0.iter().filter(|setting| setting.field.is_style);
        let mut passed: Vec<_> =
            own.map(|setting| Setting { owner: Some(owner.into()), ..setting.clone() }).collect();
        // Within one table, `line_algorithm` and `circle_algorithm` win over `algorithm`.
        passed.sort_by_key(|setting| *setting.field == ALGORITHM.field);
        passed.extend(self.style_of(keys)?.iter().cloned());
        Ok(Keys(passed))
    }

    /// The keys of a shape, with those of its style and the `inherited` ones of its groups.
    pub fn cascade<'b>(
        &'b self,
        kind: Kind,
        own: &'b Keys,
        span: Option<Span>,
        inherited: &'b [Setting],
        stacking: Stacking,
    ) -> Result<Cascade<'b>, Fault> {
        let Self { sources, ref assets, upright, ink, .. } = *self;
        let inherited = [self.style_of(own)?, inherited];
        Ok(Cascade { kind, own, inherited, span, sources, assets, upright, ink, stacking })
    }

    fn style_of(&self, keys: &Keys) -> Result<&[Setting], Fault> {
        let Some(name) = keys.get(&STYLE) else { return Ok(&[]) };
        let style = self.styles.get(&name).ok_or_else(|| {
            const MOST_LISTED: usize = 100;
            let known: Vec<_> = self.styles.keys().take(MOST_LISTED).map(SmolStr::as_str).collect();
            let mut fault = unknown("style", &name, &known).at(keys.span_of(&STYLE));
            if matches!(name.as_str(), "dashed" | "dotted") {
                fault.help = "use `dash = [6, 3]`, or define this style in [styles]".to_owned();
            } else if known.is_empty() {
                fault.help = "define it in a [styles.NAME] table".to_owned();
            }
            fault
        })?;
        Ok(&style.0)
    }
}
