//! Characters to glyphs: split into runs of one font, script and direction, and each run shaped.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::Arc;

use harfrust::{Buffer, BufferFlags, Direction, ShapeOptions, ShaperFont, Tag};
use unicode_bidi::ParagraphBidiInfo;
use unicode_normalization::UnicodeNormalization;
use unicode_script::{Script, UnicodeScript};
use unicode_segmentation::UnicodeSegmentation;

use super::font::{Face, Font, MAX_EMS};
use super::glyph::Glyph;
use crate::base::{Fault, Vector, quoted};

/// The user's fonts, and then the built-in ones.
#[derive(Clone, Copy)]
pub struct Fonts<'a> {
    pub own: &'a [Font],
    pub face: Face,
}

/// One line of the user's text, which wrapping may break into several.
pub struct Paragraph<'a> {
    pub text: &'a str,
    fonts: Fonts<'a>,
    /// In reading order.
    runs: Vec<Run>,
    /// `None` where everything runs left to right.
    bidi: Option<ParagraphBidiInfo<'a>>,
}

#[derive(Clone)]
struct Run {
    bytes: Range<usize>,
    font: usize,
    script: Script,
}

/// Glyphs from left to right. Lengths are in the units of the first font.
#[derive(Default)]
pub struct ShapedLine {
    pub glyphs: Vec<Shaped>,
    pub width: f64,
}

pub struct Shaped {
    pub glyph: Arc<Glyph>,
    /// From the start of the baseline, with y up.
    pub origin: Vector,
    pub advance: f64,
    /// Where its characters start in the paragraph.
    pub cluster: usize,
}

impl<'a> Fonts<'a> {
    pub fn get(self, index: usize) -> &'a Font {
        let built_in = || Font::built_in(self.face.with_fallbacks()[index - self.own.len()]);
        self.own.get(index).unwrap_or_else(built_in)
    }

    /// The first font that has all of a letter and its marks.
    fn choose(self, cluster: &str) -> Result<usize, Fault> {
        let lacked_by = |index: usize| {
            let has = |character| is_invisible(character) || self.get(index).has(character);
            let has_parts = |character| [character].into_iter().nfd().all(has);
            let lacked = cluster.chars().find(|&character| !has(character))?;
            (!cluster.nfc().all(|character| has(character) || has_parts(character)))
                .then_some(lacked)
        };
        let count = self.own.len() + self.face.with_fallbacks().len();
        (0..count).find(|&index| lacked_by(index).is_none()).ok_or_else(|| {
            let which =
                if self.own.is_empty() { "the built-in font has no" } else { "no font here has a" };
            let lacked = lacked_by(count - 1).map_or_else(|| quoted(cluster), named);
            Fault::new(
                format!("{which} glyph for {lacked}"),
                "set `font = \"file.ttf\"` to a font that has it as an outline, not only in \
                 colour, or use another character",
            )
        })
    }
}

impl<'a> Paragraph<'a> {
    pub fn new(text: &'a str, fonts: Fonts<'a>) -> Result<Self, Fault> {
        if let Some(control) = text.chars().find(|character| character.is_control()) {
            let help = "remove it; use spaces to indent and \\n to break a line, and write a \
                        backslash as \\\\";
            let message = format!("the control character {} has no glyph", named(control));
            return Err(Fault::new(message, help));
        }
        if text.is_ascii() && fonts.own.is_empty() {
            let has_letters = text.bytes().any(|byte| byte.is_ascii_alphabetic());
            let script = if has_letters { Script::Latin } else { Script::Common };
            let runs = vec![Run { bytes: 0..text.len(), font: 0, script }];
            return Ok(Self { text, fonts, runs, bidi: None });
        }
        let bidi = Some(ParagraphBidiInfo::new(text, None)).filter(ParagraphBidiInfo::has_rtl);
        Ok(Self { text, fonts, runs: runs(text, fonts)?, bidi })
    }

    pub fn fonts_used(&self) -> impl Iterator<Item = usize> {
        self.runs.iter().map(|run| run.font)
    }

    /// Shapes some of its bytes as a line. One that ends in a soft hyphen shows it if `is_broken`.
    pub fn shape(&self, bytes: Range<usize>, is_broken: bool) -> Result<ShapedLine, Fault> {
        let mut line = ShapedLine::default();
        let hyphen =
            (is_broken && self.text[bytes.clone()].ends_with('\u{ad}')).then_some(bytes.end);
        let stretches = match &self.bidi {
            Some(bidi) if !bytes.is_empty() => self.visual_order(bidi, bytes),
            _ => vec![(bytes, false)],
        };
        for (stretch, is_backward) in stretches {
            let first = self.runs.partition_point(|run| run.bytes.end <= stretch.start);
            let count = self.runs[first..].partition_point(|run| run.bytes.start < stretch.end);
            for index in 0..count {
                let run = &self.runs[first + if is_backward { count - 1 - index } else { index }];
                let bytes = run.bytes.start.max(stretch.start)..run.bytes.end.min(stretch.end);
                let has_hyphen = hyphen == Some(bytes.end);
                self.shape_run(&Run { bytes, ..*run }, is_backward, has_hyphen, &mut line)?;
            }
        }
        Ok(line)
    }

    /// The stretches of one direction from left to right, and whether each runs right to left.
    fn visual_order(
        &self,
        bidi: &ParagraphBidiInfo<'_>,
        line: Range<usize>,
    ) -> Vec<(Range<usize>, bool)> {
        // A view of the line alone, since the crate copies all the levels that it is given.
        let alone = ParagraphBidiInfo {
            text: &self.text[line.clone()],
            original_classes: bidi.original_classes[line.clone()].to_vec(),
            levels: bidi.levels[line.clone()].to_vec(),
            ..*bidi
        };
        let (levels, runs) = alone.visual_runs(0..line.len());
        let stretch = |run: Range<usize>| {
            (line.start + run.start..line.start + run.end, levels[run.start].is_rtl())
        };
        runs.into_iter().map(stretch).collect()
    }

    fn shape_run(
        &self,
        run: &Run,
        is_backward: bool,
        has_hyphen: bool,
        line: &mut ShapedLine,
    ) -> Result<(), Fault> {
        thread_local!(static BUFFER: RefCell<Buffer> = RefCell::new(Buffer::new()));
        let (font, text) = (self.fonts.get(run.font), &self.text[run.bytes.clone()]);
        let direction = if is_backward { Direction::RightToLeft } else { Direction::LeftToRight };
        let tag = Tag::from_u32(run.script.as_iso15924_tag());
        let script = harfrust::Script::from_iso15924_tag(tag).filter(|_| is_real(run.script));
        let damaged = |cluster: usize| {
            let rest = &self.text[cluster.min(self.text.len())..];
            let what = rest.chars().next().map_or_else(|| "this text".to_owned(), named);
            let message =
                format!("the font has no outline for {what}: it is damaged, or only in colour");
            Fault::new(message, "use another font")
        };

        BUFFER.with_borrow_mut(|buffer| {
            buffer.clear();
            buffer.push_str(text);
            if has_hyphen {
                buffer.push(
                    if font.has('\u{2010}') { 0x2010 } else { '-'.into() },
                    text.len() as u32 - 2,
                );
            }
            buffer.set_pre_context(&self.text[..run.bytes.start]);
            buffer.set_post_context(&self.text[run.bytes.end..]);
            buffer.set_flags(BufferFlags::REMOVE_DEFAULT_IGNORABLES);
            buffer.set_direction(direction);
            buffer.set_script(script);
            let plan = font.plan(script, direction);
            harfrust::shape(
                &ShaperFont::new(font.file()),
                buffer,
                ShapeOptions::new().plan(Some(&plan)),
            )
            .map_err(|_| damaged(run.bytes.start))?;

            let limit = MAX_EMS * font.units_per_em();
            let factor = self.fonts.get(0).units_per_em() / font.units_per_em();
            let units = |length: i32| f64::from(length).clamp(-limit, limit) * factor;
            line.glyphs.reserve(buffer.len());
            for (info, position) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
                let cluster = run.bytes.start + info.cluster as usize;
                let is_spacing = || {
                    position.x_advance == 0 || self.text[cluster..].starts_with(char::is_whitespace)
                };
                let glyph = font
                    .glyph(info.glyph_id)
                    .filter(|glyph| !font.is_only_in_color(glyph) || is_spacing());
                let glyph =
                    glyph.filter(|_| info.glyph_id != 0).ok_or_else(|| damaged(cluster))?.clone();
                let origin =
                    Vector::new(line.width + units(position.x_offset), units(position.y_offset));
                let advance = units(position.x_advance);
                line.glyphs.push(Shaped { glyph, origin, advance, cluster });
                line.width += advance;
            }
            Ok(())
        })
    }
}

/// Digits, spaces and punctuation take the script before them, or at the start the one after.
fn runs(text: &str, fonts: Fonts<'_>) -> Result<Vec<Run>, Fault> {
    let script_of = |text: &str| text.chars().map(|one| one.script()).find(|&found| is_real(found));
    let (mut runs, mut script) = (Vec::<Run>::new(), script_of(text).unwrap_or(Script::Common));
    for (start, cluster) in text.grapheme_indices(true) {
        script = script_of(cluster).unwrap_or(script);
        let font = match runs.last() {
            Some(run) if cluster.chars().all(is_invisible) => run.font,
            _ => fonts.choose(cluster)?,
        };
        let end = start + cluster.len();
        match runs.last_mut() {
            Some(run) if (run.font, run.script) == (font, script) => run.bytes.end = end,
            _ => runs.push(Run { bytes: start..end, font, script }),
        }
    }
    Ok(runs)
}

fn is_real(script: Script) -> bool {
    !matches!(script, Script::Common | Script::Inherited | Script::Unknown)
}

/// Unicode's default ignorable characters, which the shaper obeys and then removes.
fn is_invisible(character: char) -> bool {
    matches!(
        u32::from(character),
        0xad | 0x34f | 0x61c | 0x17b4..=0x17b5 | 0x180b..=0x180e | 0x200b..=0x200f
            | 0x202a..=0x202e | 0x2060..=0x206f | 0xfe00..=0xfe0f | 0xfeff | 0xfff0..=0xfff8
            | 0x1d173..=0x1d17a | 0xe0000..=0xe0fff
    )
}

fn named(character: char) -> String {
    format!("{} (U+{:04X})", quoted(&character.to_string()), u32::from(character))
}
