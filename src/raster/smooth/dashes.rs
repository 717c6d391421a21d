//! Cuts a subpath into the stretches that are stroked: its dashes, less what arrowheads take over.

use super::chords::{Chord, Flattening};
use super::stroker::{ChordStroker, Ending};
use crate::base::Segment;
use crate::raster::dash::Dash;

/// The range of distances that leaves nothing out.
pub const WHOLE: [f64; 2] = [0.0, f64::INFINITY];

/// Strokes the part of `subpath` between the distances `kept`.
pub fn stroke(
    subpath: &[Segment],
    dash: Option<&Dash>,
    kept: [f64; 2],
    stroker: &mut ChordStroker<'_>,
) {
    let is_cut = dash.is_some() || kept != WHOLE;
    let flattening = stroker.flattening(is_cut);
    let is_closed = subpath.last() == Some(&Segment::Close);
    let mut first_ending = if is_closed { Ending::Seam } else { Ending::Cap };

    flattening.chords(subpath, &mut |chord| {
        if let Some(dash) = dash {
            for number in dash_numbers(&chord, dash, &flattening) {
                add_part(&chord, dash.stretch(number), kept, first_ending, stroker);
            }
        } else if is_cut {
            add_part(&chord, WHOLE, kept, first_ending, stroker);
        } else {
            stroker.add(chord, first_ending);
        }
        first_ending = Ending::Cap;
    });
    stroker.finish();
}

/// The dashes that can show, and those at the ends of the chord, whose joins must not depend on
/// the clip box.
fn dash_numbers(chord: &Chord, dash: &Dash, flattening: &Flattening) -> impl Iterator<Item = u64> {
    let Chord { from, to, .. } = *chord;
    let around =
        |start: f64, end: f64| dash.number_from(start).saturating_sub(1)..=dash.number_from(end);
    let (enter, leave) = flattening.region.crossing(from.at, to.at).unwrap_or((0.0, 0.0));
    let distance_at = |share: f64| from.distance + chord.length() * share;
    let visible = around(distance_at(enter), distance_at(leave));
    let ranges = [around(from.distance, from.distance), visible, around(to.distance, to.distance)];
    // The ranges may overlap, and each dash is wanted once.
    let mut next = 0;
    ranges.into_iter().flatten().filter(move |&number| {
        let is_new = number >= next;
        next = next.max(number + 1);
        is_new
    })
}

/// Strokes the part of `chord` that is kept and lies in the dash from `start` to `end`.
fn add_part(
    chord: &Chord,
    [start, end]: [f64; 2],
    [kept_start, kept_end]: [f64; 2],
    first_ending: Ending,
    stroker: &mut ChordStroker<'_>,
) {
    let (from, to) = (chord.from.distance, chord.to.distance);
    let (first, last) = (start.max(kept_start).max(from), end.min(kept_end).min(to));
    // A dash that only touches the chord is no part of it, unless one of them has no length.
    if first > last || (first == last && start < end && from < to) {
        return;
    }
    let beginning = if first == 0.0 && start < end {
        first_ending
    } else if first == kept_start && first > 0.0 {
        Ending::UnderHead
    } else {
        Ending::Cap
    };
    if start >= from {
        stroker.end(Ending::Cap);
    }
    stroker.add(chord.cut(first, last), beginning);
    if last == kept_end {
        stroker.end(Ending::UnderHead);
    } else if end <= to {
        stroker.end(Ending::Cap);
    }
}
