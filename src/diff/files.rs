//! Compares two PNG files row by row.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use super::{Difference, Mask, Tally};
use crate::color::brightness;
use crate::encode::{self, Compression};
use crate::error::{Error, Fault};
use crate::framebuffer::{Format, RowVisitor, Rows};
use crate::limits::counted;
use crate::read::png::{Png, Scanline};

pub enum Verdict {
    Match,
    /// The files differ, but their pixels do not.
    BytesDiffer,
    PixelsDiffer(Difference),
    /// The widths and heights of the first image and the second.
    SizeDiffers([[u32; 2]; 2]),
}

impl Verdict {
    /// Decodes both files whole, so that damage is never passed over. `mask` has their size.
    pub fn of([a, b]: [&Png; 2], mut mask: Option<&mut Mask>) -> Result<Self, Error> {
        if a.size != b.size {
            [a, b].into_iter().try_for_each(check)?;
            return Ok(Self::SizeDiffers([a.size, b.size]));
        }
        let is_copy = b.input().and_then(|bytes| a.is_copied_in(bytes));
        if is_copy.map_err(|error| b.error(Fault::io("read the image", &error)))? {
            return check(a).map(|()| Self::Match);
        }
        let mut tally = Tally::default();
        each_pair([a, b], |rows| {
            tally.add_row(rows, |at| mask.iter_mut().for_each(|mask| mask.insert(at)));
            ControlFlow::Continue(())
        })?;
        match (tally.found, [a, b].into_iter().find(|png| png.is_animated)) {
            (Some(difference), _) => Ok(Self::PixelsDiffer(difference)),
            (None, None) => Ok(Self::BytesDiffer),
            (None, Some(animated)) => {
                let message = "the PNG is animated, and only first frames can be compared";
                Err(animated.error(Fault::new(
                    message,
                    "save each frame as a PNG of its own, and compare those",
                )))
            }
        }
    }

    pub fn status(&self) -> &'static str {
        match self {
            Self::Match => "match",
            Self::BytesDiffer => "bytes-differ",
            Self::PixelsDiffer(_) => "pixels-differ",
            Self::SizeDiffers(_) => "size-differs",
        }
    }

    pub fn has_equal_pixels(&self) -> bool {
        matches!(self, Self::Match | Self::BytesDiffer)
    }

    /// The two names say where each image is, after the word "in".
    pub fn describe(&self, [a, b]: [&str; 2]) -> Vec<String> {
        match *self {
            Self::Match => Vec::new(),
            Self::BytesDiffer => vec!["The pixels are equal, but the bytes are not.".to_owned()],
            Self::SizeDiffers([[width, height], [new_width, new_height]]) => {
                vec![format!(
                    "The size is {width}x{height} in {a}, and {new_width}x{new_height} in {b}."
                )]
            }
            Self::PixelsDiffer(Difference { count, bounds, first, colors: [old, new] }) => {
                let (pixels, verb) =
                    (counted(count, "pixel"), if count == 1 { "differs" } else { "differ" });
                vec![
                    format!("{pixels} {verb}, within {} to {}.", bounds.min, bounds.max),
                    format!("The first is {first}: {old} in {a}, {new} in {b}."),
                ]
            }
        }
    }

    pub fn difference(&self) -> Option<&Difference> {
        if let Self::PixelsDiffer(difference) = self { Some(difference) } else { None }
    }
}

fn check(png: &Png) -> Result<(), Error> {
    let read =
        png.rows().and_then(|mut rows| (0..png.size[1]).try_for_each(|_| rows.read().map(drop)));
    read.map_err(|fault| png.error(fault))
}

fn each_pair(
    [a, b]: [&Png; 2],
    mut visit: impl FnMut([Scanline<'_>; 2]) -> ControlFlow<()>,
) -> Result<(), Error> {
    let (of_a, of_b) = (|fault| a.error(fault), |fault| b.error(fault));
    let (mut first, mut second) = (a.rows().map_err(of_a)?, b.rows().map_err(of_b)?);
    for _ in 0..a.size[1] {
        if visit([first.read().map_err(of_a)?, second.read().map_err(of_b)?]).is_break() {
            break;
        }
    }
    Ok(())
}

/// The second image in pale grey, with magenta wherever the first, which has the same size, differs.
pub struct Marked<'a> {
    files: [&'a Png; 2],
    error: OnceLock<Error>,
}

impl Marked<'_> {
    pub fn png(files: [&Png; 2]) -> Result<Png, Error> {
        let marked = Marked { files, error: OnceLock::new() };
        let png = Png::encoded(encode::png(&marked, Compression::Fast));
        marked.error.into_inner().map_or(Ok(png), Err)
    }
}

impl Rows for Marked<'_> {
    fn format(&self) -> Format {
        Format { width: self.files[1].size[0], height: self.files[1].size[1], has_alpha: false }
    }

    fn each_row(&self, visit: &mut RowVisitor<'_>) {
        const MARK: [u8; 3] = [255, 0, 255];
        let mut row = vec![MARK; self.files[1].size[0] as usize];
        let marked = each_pair(self.files, |[a, b]| {
            for (x, pixel) in row.iter_mut().enumerate() {
                // How dark it looks on a white page.
                let [red, green, blue, alpha] = b.at(x).to_color().to_rgba();
                let darkness = (255 - brightness([red, green, blue])) * u32::from(alpha) / 255;
                *pixel = [255 - darkness as u8 / 4; 3];
            }
            a.differences(b).for_each(|x| row[x] = MARK);
            visit(row.as_flattened())
        });
        let _ = marked.map_err(|error| self.error.set(error));
    }
}
