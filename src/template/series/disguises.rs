//! Numbers that are none: versions, commits, and dates in digits.

use std::collections::BTreeMap;

use super::cells::Cells;
use crate::base::{Fault, quoted};
use crate::chart::is_in_order;
use crate::chart::keys::AXES;
use crate::format::dates::Moment;
use crate::template::expression::Scope;

/// A column's name that ends in one of these says that it has versions.
const OF_VERSIONS: [&str; 10] =
    ["version", "ver", "release", "tag", "python", "py", "go", "ruby", "rust", "php"];

#[derive(PartialEq)]
pub enum Versions {
    /// Or they are in the same order as numbers, which then show them as well.
    No,
    /// Some have three parts.
    Surely,
    /// Each could be a decimal, but then the second of these would come before the first.
    Likely([String; 2]),
}

/// The parts of a version such as `3.10` or `1.9.1`.
pub fn version(text: &str) -> Option<Vec<u32>> {
    let part = |digits: &str| {
        digits.parse().ok().filter(|_| digits.len() <= 4 && !digits.starts_with('+'))
    };
    text.trim().split('.').map(part).collect()
}

fn is_named_for_versions(cells: &Cells) -> bool {
    cells.words().last().is_some_and(|word| OF_VERSIONS.contains(&word.as_str()))
}

/// Dots `are_scattered` over many decimals, some of which look like versions by chance.
pub fn versions(cells: &Cells, are_scattered: bool) -> Versions {
    const MOST: usize = 200;
    let mut all = BTreeMap::new();
    for cell in cells.present() {
        let text = cell.as_text().unwrap_or_default().trim();
        match version(text) {
            Some(parts) if all.len() < MOST => all.insert(parts, text.to_owned()),
            _ => return Versions::No,
        };
    }
    let is_grouped = |text: &str| text.split('.').skip(1).all(|part| part.len() == 3);
    if all.iter().any(|(parts, text)| parts.len() > 2 && !is_grouped(text)) {
        return Versions::Surely;
    }
    // `3.05` and `3.125` are decimals.
    let is_a_decimal =
        |fraction: &str| fraction.len() > 2 || (fraction.len() == 2 && fraction.starts_with('0'));
    if all
        .values()
        .any(|text| text.split_once('.').is_some_and(|(_, fraction)| is_a_decimal(fraction)))
    {
        return Versions::No;
    }
    // Versions follow closely on each other, as 3.9 and 3.11 do, but 0.5 and 0.25 do not.
    let (mut longest_step, mut crossing) = (0, None);
    for ((earlier, first), (later, second)) in all.iter().zip(all.iter().skip(1)) {
        let (&[major, minor], &[same, next]) = (&earlier[..], &later[..]) else { continue };
        if major == same {
            longest_step = longest_step.max(next - minor);
        }
        if major == same && first.parse::<f64>().ok() >= second.parse().ok() {
            crossing.get_or_insert(([first.clone(), second.clone()], next - minor));
        }
    }
    let Some((pair, step)) = crossing else { return Versions::No };
    // No program writes `3.10` beside `3.9`.
    let has_a_tenth = all.keys().any(|parts| parts.get(1) == Some(&10));
    let has_a_pattern =
        step <= 3 && longest_step <= 5 && (has_a_tenth || (all.len() > 2 && !are_scattered));
    if has_a_pattern || is_named_for_versions(cells) {
        Versions::Likely(pair)
    } else {
        Versions::No
    }
}

pub fn taken_for_versions(cells: &Cells, [earlier, later]: &[String; 2], axis: usize) -> Fault {
    let message =
        format!("{} is taken for a version, which comes after {}", quoted(later), quoted(earlier));
    let help = format!("say which with `axes.{}.scale`: \"category\" or \"linear\"", AXES[axis]);
    Fault::new(message, help).at(cells.span)
}

/// Whether the column is named for commits, and all of its cells are as git abbreviates them.
pub fn are_commits(cells: &Cells) -> bool {
    const NAMES: [&str; 5] = ["commit", "sha", "hash", "rev", "revision"];
    cells.words().iter().any(|word| NAMES.contains(&word.as_str())) && are_hashes(cells)
}

/// Whether all cells are as git abbreviates its commits.
pub fn are_hashes(cells: &Cells) -> bool {
    let is_a_hash =
        |text: &str| text.len() >= 6 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
    cells.present().all(|cell| cell.text().is_ok_and(|text| is_a_hash(text.trim())))
}

/// Says so if the `numbers` of a column look like commits or dates, or like versions that have lost
/// a last zero.
pub fn remark(cells: &Cells, numbers: &[f64], axis: usize, scope: &mut Scope<'_>) {
    let present = || numbers.iter().copied().filter(|number| !number.is_nan());
    let Some(first) = present().next() else { return };
    let words = cells.words();
    let is_named = |names: &[&str]| words.iter().any(|word| names.contains(&word.as_str()));
    let all_within = |low: f64, high: f64| present().all(|number| (low..high).contains(&number));
    let month = |number: f64| Moment::of_digits(number).map(Moment::months);
    let is_of_time =
        is_named(&["time", "timestamp", "ts", "date", "at", "epoch", "unix", "when", "created"]);
    let is_of_now =
        [1.0, 1e3, 1e6, 1e9].iter().any(|parts| all_within(1.2e9 * parts, 2.1e9 * parts));
    let has_a_lost_tenth = || {
        present().any(|number| (number.fract() - 0.1).abs() < 1e-9)
            && present().any(|number| number.fract() > 0.75)
    };

    let (what, scale, misleads) =
        if all_within(19e6, 21e6) && present().all(|number| month(number).is_some()) {
            ("a date", "time", present().any(|number| month(number) != month(first)))
        } else if are_commits(cells) {
            ("a commit", "category", !is_in_order(numbers))
        } else if is_named_for_versions(cells) && !is_in_order(numbers) && has_a_lost_tenth() {
            ("a version", "category", false)
        } else if is_of_now && (is_of_time || numbers.len() > 2) {
            ("a Unix time", "time", false)
        } else {
            return;
        };
    let message = format!("{} is plotted as a number, but looks like {what}", cells.example());
    let help = format!("say which with `axes.{}.scale`: \"{scale}\" or \"linear\"", AXES[axis]);
    scope.doubt(Fault::new(message, help).at(cells.span), misleads);
}
