//! Numbers that are none: versions, commits, and dates in digits.

use std::collections::HashSet;

use super::cells::Cells;
use crate::base::{Fault, quoted};
use crate::chart::keys::AXES;
use crate::format::dates::Moment;
use crate::template::expression::Scope;

/// The parts of a version such as `3.10` or `1.9.1`.
pub fn version(text: &str) -> Option<Vec<u32>> {
    let part = |digits: &str| {
        digits.parse().ok().filter(|_| digits.len() <= 4 && !digits.starts_with('+'))
    };
    text.trim().split('.').map(part).collect()
}

fn has_a_word(cells: &Cells, words: &[&str]) -> bool {
    let name = cells.own_name().unwrap_or_default().to_lowercase();
    name.split(|letter: char| !letter.is_alphabetic()).any(|word| words.contains(&word))
}

/// `Some` if a column of numbers is one of versions, with a note if each could also be a decimal.
/// Versions whose numbers are in the same order stay numbers, which show them as well.
pub fn as_versions(cells: &Cells, axis: usize, is_scattered: bool) -> Option<Option<Fault>> {
    const MOST: usize = 200;
    let (mut texts, mut seen) = (Vec::new(), HashSet::new());
    for cell in cells.present() {
        let text = cell.as_text()?.trim().to_owned();
        if seen.len() > MOST || text.len() > 14 {
            return None;
        }
        if seen.insert(text.clone()) {
            texts.push((version(&text)?, text));
        }
    }
    let is_grouped = |text: &str| text.split('.').skip(1).all(|part| part.len() == 3);
    if texts.iter().any(|(parts, text)| parts.len() > 2 && !is_grouped(text)) {
        return Some(None);
    }
    // `3.05` and `3.125` are decimals.
    let is_a_decimal = |text: &str| {
        text.split_once('.').is_some_and(|(_, minor)| {
            minor.len() > 2 || (minor.len() == 2 && minor.starts_with('0'))
        })
    };
    if texts.iter().any(|(_, text)| is_a_decimal(text)) {
        return None;
    }
    let number = |text: &String| text.parse::<f64>().unwrap_or(f64::NAN);
    let in_the_file = Vec::from_iter(texts.iter().map(|(_, text)| number(text)));
    let is_listed_in_order = texts.is_sorted() || texts.iter().rev().is_sorted();
    let is_a_series_of_numbers = in_the_file.is_sorted() || in_the_file.iter().rev().is_sorted();
    texts.sort();
    let [(_, earlier), (_, later)] = texts.windows(2).find(|pair| {
        number(&pair[0].1) >= number(&pair[1].1) && pair[0].0.len() == pair[1].0.len()
    })?
    else {
        return None;
    };
    let is_named = has_a_word(
        cells,
        &["version", "ver", "release", "tag", "python", "go", "ruby", "rust", "php", "node"],
    );
    // No program writes `3.10` beside `3.9`, and a person writes `2.50` beside `2.5` only by a slip.
    let has_a_tenth = texts.iter().any(|(parts, _)| parts.get(1) == Some(&10));
    let are_close = texts.windows(2).all(|pair| match (&pair[0].0[..], &pair[1].0[..]) {
        ([major, minor], [same, next]) if major == same => next - minor <= 5,
        _ => true,
    });
    let follows_on = is_listed_in_order && !is_a_series_of_numbers && !is_scattered && are_close;
    if !(is_named
        || (has_a_tenth && !(is_a_series_of_numbers && in_the_file.len() > 2))
        || follows_on)
    {
        return None;
    }
    let message =
        format!("{} is taken for a version, which comes after {}", quoted(later), quoted(earlier));
    let help = format!("say which with `axes.{}.scale`: \"category\" or \"linear\"", AXES[axis]);
    Some(Some(Fault::new(message, help).at(cells.span)))
}

/// Whether all cells are as git abbreviates its commits.
pub fn are_hashes(cells: &Cells) -> bool {
    let is_a_hash =
        |text: &str| text.len() >= 6 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
    cells.present().all(|cell| cell.text().is_ok_and(|text| is_a_hash(text.trim())))
}

/// Says so if the `numbers` of a column look like commits or dates. It is a warning if the picture
/// then misleads, and from version 3.
pub fn remark(cells: &Cells, numbers: &[f64], axis: usize, scope: &mut Scope<'_>) {
    let present = || numbers.iter().copied().filter(|number| !number.is_nan());
    let Some(first) = present().next() else { return };
    let all_within = |low: f64, high: f64| present().all(|number| (low..high).contains(&number));
    let month = |number: f64| Moment::of_digits(number).map(Moment::months);
    let is_of_time = has_a_word(
        cells,
        &["time", "timestamp", "ts", "date", "at", "epoch", "unix", "when", "created"],
    );
    let is_of_now =
        [1.0, 1e3, 1e6, 1e9].iter().any(|parts| all_within(1.2e9 * parts, 2.1e9 * parts));
    let (what, scale, misleads) = if all_within(19e6, 21e6)
        && present().all(|number| month(number).is_some())
    {
        ("a date", "time", present().any(|number| month(number) != month(first)))
    } else if has_a_word(cells, &["commit", "sha", "hash", "rev", "revision"]) && are_hashes(cells)
    {
        ("a commit", "category", !numbers.is_sorted())
    } else if is_of_now && (is_of_time || numbers.len() > 2) {
        ("a Unix time", "time", false)
    } else {
        return;
    };
    let text = cells.present().next().and_then(|cell| cell.text().ok()).unwrap_or_default();
    let message = format!("{} is plotted as a number, but looks like {what}", quoted(&text));
    let help = format!("say which with `axes.{}.scale`: \"{scale}\" or \"linear\"", AXES[axis]);
    let remarks = match misleads || scope.edition.has_telling_charts {
        true => &mut scope.remarks.warnings,
        false => &mut scope.remarks.notes,
    };
    remarks.push(Fault::new(message, help).at(cells.span));
}
