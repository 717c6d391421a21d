//! Cuts a subpath into the stretches that are stroked: its dashes, less what arrowheads take over.

use super::pieces::{Flattening, Piece};
use super::stroker::{Ending, Stroker};
use crate::base::Segment;
use crate::raster::dash::Dash;

/// `kept` are the distances between which there is a stroke at all.
pub fn stroke(subpath: &[Segment], dash: Option<&Dash>, kept: [f64; 2], stroker: &mut Stroker<'_>) {
    let is_cut = dash.is_some() || kept != [0.0, f64::INFINITY];
    let flattening = Flattening {
        region: stroker.reach(),
        half_width: stroker.half_width(),
        is_measured: is_cut,
    };
    let is_closed = subpath.last() == Some(&Segment::Close);
    let mut first_ending = if is_closed { Ending::Seam } else { Ending::Cap };

    flattening.pieces(subpath, &mut |piece| {
        match dash {
            _ if !is_cut => stroker.add(piece, first_ending),
            None => add_part(&piece, [0.0, f64::INFINITY], kept, first_ending, stroker),
            Some(dash) => {
                for number in dash_numbers(&piece, dash, &flattening) {
                    add_part(&piece, dash.stretch(number), kept, first_ending, stroker);
                }
            }
        }
        first_ending = Ending::Cap;
    });
    stroker.finish();
}

/// The dashes that can show, and those at the ends of the piece, whose joins must not depend on
/// the clip box.
fn dash_numbers(piece: &Piece, dash: &Dash, flattening: &Flattening) -> impl Iterator<Item = u64> {
    let [from, to] = piece.ends;
    let around =
        |start: f64, end: f64| dash.number_from(start).saturating_sub(1)..=dash.number_from(end);
    let visible = flattening.region.crossing(from.at, to.at).unwrap_or((0.0, 0.0));
    let [enter, leave] =
        <[f64; 2]>::from(visible).map(|share| from.distance + piece.length() * share);
    let ranges = [
        around(from.distance, from.distance),
        around(enter, leave),
        around(to.distance, to.distance),
    ];
    let mut next = 0;
    ranges.into_iter().flatten().filter(move |&number| {
        let is_new = number >= next;
        next = next.max(number + 1);
        is_new
    })
}

fn add_part(
    piece: &Piece,
    [start, end]: [f64; 2],
    kept: [f64; 2],
    first_ending: Ending,
    stroker: &mut Stroker<'_>,
) {
    let [from, to] = piece.ends.map(|node| node.distance);
    let part = [start.max(kept[0]).max(from), end.min(kept[1]).min(to)];
    // A dash that only touches the piece is no part of it, unless one of them has no length.
    if part[0] > part[1] || (part[0] == part[1] && start < end && from < to) {
        return;
    }
    let beginning = match part[0] {
        0.0 if start < end => first_ending,
        distance if distance == kept[0] && distance > 0.0 => Ending::UnderHead,
        _ => Ending::Cap,
    };
    if start >= from {
        stroker.end(Ending::Cap);
    }
    stroker.add(piece.cut(part), beginning);
    if part[1] == kept[1] {
        stroker.end(Ending::UnderHead);
    } else if end <= to {
        stroker.end(Ending::Cap);
    }
}
