//! Pair kerning: from a font's `kern` table, or else from the `kern` feature of its `GPOS` table.

use std::collections::BTreeSet;

use skrifa::raw::TableProvider;
use skrifa::raw::tables::gpos::{Gpos, PairPos, PositionSubtables};
use skrifa::raw::tables::kern::{Kern, SubtableKind};
use skrifa::{Font, GlyphId, Tag};

/// What to add to the advance of `left` when `right` follows, in font units.
pub fn between(font: &Font, left: GlyphId, right: GlyphId) -> i32 {
    let tables = font.tables();
    match tables.kern() {
        Ok(kern) => from_kern(&kern, left, right),
        Err(_) => tables.gpos().ok().and_then(|gpos| from_gpos(&gpos, left, right)),
    }
    .unwrap_or(0)
}

fn from_kern(kern: &Kern<'_>, left: GlyphId, right: GlyphId) -> Option<i32> {
    kern.subtables()
        .map_while(Result::ok)
        .filter(|subtable| subtable.is_horizontal() && !subtable.is_cross_stream())
        .find_map(|subtable| match subtable.kind().ok()? {
            SubtableKind::Format0(pairs) => pairs.kerning(left, right),
            SubtableKind::Format2(classes) => classes.kerning(left, right),
            SubtableKind::Format3(classes) => classes.kerning(left, right),
            SubtableKind::Format1(_) => None,
        })
}

fn from_gpos(gpos: &Gpos<'_>, left: GlyphId, right: GlyphId) -> Option<i32> {
    let (features, lookups) = (gpos.feature_list().ok()?, gpos.lookup_list().ok()?.lookups());
    let indices: BTreeSet<u16> = (features.feature_records().iter())
        .filter(|record| record.feature_tag() == Tag::new(b"kern"))
        .filter_map(|record| record.feature(features.offset_data()).ok())
        .flat_map(|feature| feature.lookup_list_indices().iter().map(|index| index.get()))
        .collect();
    indices.into_iter().find_map(|index| {
        match lookups.get(index.into()).ok()?.subtables().ok()? {
            PositionSubtables::Pair(subtables) => {
                let advance =
                    subtables.iter().find_map(|pairs| from_pairs(&pairs.ok()?, left, right));
                advance.filter(|&advance| advance != 0).map(i32::from)
            }
            _ => None,
        }
    })
}

fn from_pairs(pairs: &PairPos<'_>, left: GlyphId, right: GlyphId) -> Option<i16> {
    match pairs {
        PairPos::Format1(glyphs) => {
            let set = glyphs.pair_sets().get(glyphs.coverage().ok()?.get(left)? as usize).ok()?;
            set.find_pair_value_record(right.try_into().ok()?)?.value_record1().x_advance()
        }
        PairPos::Format2(classes) => {
            classes.coverage().ok()?.get(left)?;
            let first = classes.class_def1().ok()?.get(left).try_into().ok()?;
            let second = classes.class_def2().ok()?.get(right).try_into().ok()?;
            classes.value_record_refs(first, second)?[0].x_advance()
        }
        // The forms for fonts of over 65,535 glyphs.
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// DejaVu Sans has its pairs in both tables, so each checks the other.
    #[test]
    fn both_tables_give_the_same_pairs() {
        let font = Font::new(dejavu::sans::regular(), 0).unwrap();
        let (kern, gpos) = (font.tables().kern().unwrap(), font.tables().gpos().unwrap());
        let glyph = |character| font.charmap().map_unicode(character).unwrap();
        assert_eq!(between(&font, glyph('A'), glyph('V')), -131);
        for (a, b) in ('A'..='Z').flat_map(|a| ('a'..='z').map(move |b| (glyph(a), glyph(b)))) {
            assert_eq!(from_kern(&kern, a, b), from_gpos(&gpos, a, b));
        }
    }
}
