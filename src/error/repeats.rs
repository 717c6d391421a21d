//! Tells once a fault that many images of one file have.

use std::collections::HashMap;

use super::{Diagnostic, Error, Faults, printable};
use crate::limits::grouped;

/// An image, and a place among its faults.
type Kept = (usize, usize);

/// What one image has to tell.
pub struct Told<'a> {
    /// The scene's file, if the image is one of several.
    pub series: Option<&'a str>,
    pub image: Option<&'a str>,
    pub warnings: &'a [Diagnostic],
    pub error: Option<&'a Error>,
}

/// For each image, its warnings and errors without the repeats, which are counted in a note.
pub fn without_repeats(images: &[Told<'_>]) -> Vec<(Vec<Diagnostic>, Option<Error>)> {
    let mut kept: Vec<[Vec<Diagnostic>; 2]> = vec![Default::default(); images.len()];
    // For each kind of fault: where those that are shown are kept, and the images of the others.
    let mut kinds: HashMap<_, (Vec<Kept>, Vec<Option<&str>>)> = HashMap::new();
    for (index, told) in images.iter().enumerate() {
        for fault in told.warnings.iter().chain(told.error.into_iter().flat_map(Error::diagnostics))
        {
            let list = usize::from(!fault.is_warning);
            if let Some(series) = told.series {
                let help = if fault.is_warning { "" } else { fault.help() };
                let (shown, others) =
                    kinds.entry((series, fault.fault.span, help, list)).or_default();
                let is_same =
                    |&(image, at): &Kept| kept[image][list][at].message() == fault.message();
                let is_first_image = shown.first().is_none_or(|first| first.0 == index);
                if !is_first_image
                    && (shown.len() >= Faults::MOST_ALIKE || shown.iter().any(is_same))
                {
                    let is_counted = shown.last().is_some_and(|last| last.0 == index)
                        || (told.image.is_some() && others.last() == Some(&told.image));
                    others.extend((!is_counted).then_some(told.image));
                    continue;
                }
                shown.push((index, kept[index][list].len()));
            }
            kept[index][list].push(fault.clone());
        }
    }
    for ((.., list), (shown, others)) in kinds.into_iter().filter(|kind| !kind.1.1.is_empty()) {
        if let Some(&(image, at)) = shown.last() {
            kept[image][list][at].fault.notes.push(note(shown.len() + others.len(), &others));
        }
    }
    let gather = |([warnings, diagnostics], told): ([Vec<Diagnostic>; 2], &Told<'_>)| {
        let unlisted = told.error.map_or(0, |error| error.unlisted);
        (warnings, (!diagnostics.is_empty()).then_some(Error { diagnostics, unlisted }))
    };
    kept.into_iter().zip(images).map(gather).collect()
}

fn note(count: usize, others: &[Option<&str>]) -> String {
    const MOST_NAMED: usize = 5;
    let names: Vec<_> =
        others.iter().flatten().take(MOST_NAMED).map(|name| printable(name)).collect();
    let more = if others.len() > names.len() { ", ..." } else { "" };
    let also =
        if names.is_empty() { String::new() } else { format!(", also {}{more}", names.join(", ")) };
    format!("{} images have this fault{also}", grouped(count as i64))
}
