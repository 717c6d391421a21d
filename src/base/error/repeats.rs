//! Tells once a fault that many images of one file have.

use std::collections::HashMap;

use super::{Diagnostic, Error, Faults, Severity};
use crate::base::{Span, grouped, printable};

/// Beyond this many messages, the rest are only counted.
const MOST_KEPT: usize = 10_000;
const MOST_NAMED: usize = 5;

/// The warnings and the errors of one image, without those that earlier images have told.
pub struct News {
    pub file: String,
    pub warnings: Vec<Diagnostic>,
    pub error: Option<Error>,
}

#[derive(Default)]
pub struct Repeats {
    told: Vec<Told>,
    /// The file that the latest images are from, and the kinds of fault that they have.
    file: String,
    kinds: HashMap<KindOfFault, Occurrences>,
    kept: usize,
    untold: usize,
}

/// An image that has news.
struct Told {
    file: String,
    messages: Vec<Diagnostic>,
    /// How many faults its error has left out.
    unlisted: usize,
}

/// Its place, and for an error its help.
type KindOfFault = (Option<Span>, Option<String>);

#[derive(Default)]
struct Occurrences {
    /// Those that are shown, by their image in `told` and their place among its messages.
    shown: Vec<(usize, usize)>,
    other_images: usize,
    /// The first few of those.
    names: Vec<String>,
}

impl Repeats {
    /// The images of a file must come one after the other. `image` is the name that a template gives.
    pub fn add(
        &mut self,
        file: &str,
        image: Option<&str>,
        warnings: &[Diagnostic],
        error: Option<&Error>,
    ) {
        if self.file != file {
            self.note_counts();
            self.file = file.to_owned();
        }
        let index = self.told.len();
        let (mut news, mut counted) = (Vec::new(), Vec::new());
        for fault in warnings.iter().chain(error.into_iter().flat_map(Error::diagnostics)) {
            let kind = (
                fault.fault.span,
                (fault.severity != Severity::Warning).then(|| fault.help().to_owned()),
            );
            if let Some(seen) = self.kinds.get_mut(&kind)
                && seen.has_told(fault, index, &self.told)
            {
                let is_shown_here = seen.shown.last().is_some_and(|last| last.0 == index);
                if fault.severity != Severity::Note && !is_shown_here && !counted.contains(&kind) {
                    seen.other_images += 1;
                    if seen.names.len() < MOST_NAMED {
                        seen.names.extend(image.map(printable));
                    }
                    counted.push(kind);
                }
            } else if self.kept == MOST_KEPT {
                self.untold += 1;
            } else {
                self.kinds.entry(kind).or_default().shown.push((index, news.len()));
                news.push(fault.clone());
                self.kept += 1;
            }
        }
        if !news.is_empty() {
            let unlisted = error.map_or(0, |error| error.unlisted);
            self.told.push(Told { file: file.to_owned(), messages: news, unlisted });
        }
    }

    /// Says on the last fault that is shown of each kind how many images have one.
    fn note_counts(&mut self) {
        for (_, Occurrences { shown, other_images, names }) in self.kinds.drain() {
            let Some(&(image, at)) = shown.last().filter(|_| other_images > 0) else { continue };
            let count = grouped((shown.len() + other_images) as i64);
            let mut note = format!("{count} images have this fault");
            if !names.is_empty() {
                let more = if other_images > names.len() { ", ..." } else { "" };
                note += &format!(", also {}{more}", names.join(", "));
            }
            self.told[image].messages[at].fault.notes.push(note);
        }
    }

    /// With the number of messages that there was no room for.
    pub fn finish(mut self) -> (Vec<News>, usize) {
        self.note_counts();
        let mut all = Vec::new();
        for Told { file, messages, unlisted } in self.told {
            let (warnings, diagnostics): (Vec<_>, Vec<_>) =
                messages.into_iter().partition(|message| message.severity != Severity::Error);
            let error = (!diagnostics.is_empty()).then_some(Error { diagnostics, unlisted });
            all.push(News { file, warnings, error });
        }
        (all, self.untold)
    }
}

impl Occurrences {
    /// Whether images before the one at `index` have said enough of this fault.
    fn has_told(&self, fault: &Diagnostic, index: usize, told: &[Told]) -> bool {
        let is_same = |&(image, at): &(usize, usize)| {
            told.get(image).is_some_and(|earlier| earlier.messages[at].message() == fault.message())
        };
        let is_of_an_earlier_image = self.shown.first().is_some_and(|first| first.0 < index);
        is_of_an_earlier_image
            && (self.shown.len() >= Faults::MOST_ALIKE || self.shown.iter().any(is_same))
    }
}
