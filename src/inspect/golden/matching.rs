//! Pairs the shapes of two records: by name, and else as a diff pairs lines.

use std::collections::{HashMap, VecDeque};

use super::record::RecordedShape;
use crate::layout::Description;

/// A shape's likeness is weighed against so many of the others that are left between two anchors.
const MOST_WEIGHED: usize = 50;

pub struct Matching {
    /// For each new shape, the old one that it is.
    pub old_of: Vec<Option<usize>>,
    /// For each new shape, whether it has changed its place among the others.
    pub is_reordered: Vec<bool>,
    pub removed: Vec<usize>,
}

struct Pairing<'a> {
    sides: [&'a [RecordedShape]; 2],
    partners: [Vec<Option<usize>>; 2],
}

pub fn matching(old: &[RecordedShape], new: &[RecordedShape]) -> Matching {
    let mut pairing =
        Pairing { sides: [old, new], partners: [vec![None; old.len()], vec![None; new.len()]] };
    pairing.by_name();
    // An edit of a style or a group changes many shapes, but not their own keys.
    pairing.by_signature(|_, _| true);
    pairing.by_signature(|shape, key| {
        !shape.from.contains_key(key) || key.starts_with(Description::GROUP)
    });
    pairing.by_signature(|shape, key| !shape.from.contains_key(key));
    let anchors = pairing.in_order();
    let bounds: Vec<_> =
        anchors.iter().map(|&new| [pairing.partners[1][new].unwrap_or(0), new]).collect();
    let starts = [[0, 0]].into_iter().chain(bounds.iter().copied());
    for (start, end) in starts.zip(bounds.iter().copied().chain([[old.len(), new.len()]])) {
        pairing.by_likeness([0, 1].map(|side| pairing.unpaired(side, start[side]..end[side])));
    }

    let [new_of, old_of] = pairing.partners.clone();
    let mut is_reordered: Vec<_> = old_of.iter().map(Option::is_some).collect();
    pairing.in_order().into_iter().for_each(|new| is_reordered[new] = false);
    Matching {
        old_of,
        is_reordered,
        removed: (0..old.len()).filter(|&index| new_of[index].is_none()).collect(),
    }
}

impl Pairing<'_> {
    fn pair(&mut self, old: usize, new: usize) {
        (self.partners[0][old], self.partners[1][new]) = (Some(new), Some(old));
    }

    fn unpaired(&self, side: usize, range: std::ops::Range<usize>) -> Vec<usize> {
        range.filter(|&index| self.partners[side][index].is_none()).collect()
    }

    fn by_name(&mut self) {
        let mut named = HashMap::<_, [Vec<usize>; 2]>::new();
        for (side, shapes) in self.sides.into_iter().enumerate() {
            for (index, shape) in
                shapes.iter().enumerate().filter(|(_, shape)| shape.name.is_some())
            {
                named.entry((&shape.kind, &shape.name)).or_default()[side].push(index);
            }
        }
        for [old, new] in named.into_values() {
            if let ([old], [new]) = (&old[..], &new[..]) {
                self.pair(*old, *new);
            }
        }
    }

    /// Pairs shapes that agree in the keys that count: from both ends, and then equal ones in turn.
    fn by_signature(&mut self, counts: fn(&RecordedShape, &str) -> bool) {
        let [mut old, mut new] = [0, 1].map(|side| {
            let signed = |index: usize| {
                let shape = &self.sides[side][index];
                let keys = shape
                    .keys
                    .iter()
                    .filter(|(key, _)| counts(shape, key))
                    .map(|(key, value)| format!("{key}={value};"));
                (index, format!("{} {:?} {}", shape.kind, shape.name, String::from_iter(keys)))
            };
            VecDeque::from_iter(
                self.unpaired(side, 0..self.sides[side].len()).into_iter().map(signed),
            )
        });
        while let Some((a, b)) = old.front().zip(new.front()).filter(|(a, b)| a.1 == b.1) {
            self.pair(a.0, b.0);
            (_, _) = (old.pop_front(), new.pop_front());
        }
        while let Some((a, b)) = old.back().zip(new.back()).filter(|(a, b)| a.1 == b.1) {
            self.pair(a.0, b.0);
            (_, _) = (old.pop_back(), new.pop_back());
        }
        let mut waiting = HashMap::<_, VecDeque<_>>::new();
        old.into_iter()
            .for_each(|(index, signature)| waiting.entry(signature).or_default().push_back(index));
        for (index, signature) in new {
            if let Some(partner) = waiting.get_mut(&signature).and_then(VecDeque::pop_front) {
                self.pair(partner, index);
            }
        }
    }

    /// The most new shapes whose old ones are in the same order: a longest rising subsequence.
    fn in_order(&self) -> Vec<usize> {
        let old_of = &self.partners[1];
        let (mut tails, mut before) = (Vec::<usize>::new(), vec![None; old_of.len()]);
        for new in (0..old_of.len()).filter(|&new| old_of[new].is_some()) {
            let length = tails.partition_point(|&tail| old_of[tail] < old_of[new]);
            before[new] = length.checked_sub(1).map(|shorter| tails[shorter]);
            tails.splice(length..(length + 1).min(tails.len()), [new]);
        }
        let mut chain: Vec<_> =
            std::iter::successors(tails.last().copied(), |&new| before[new]).collect();
        chain.reverse();
        chain
    }

    /// Pairs what is left at one place of the list, keeping its order. Each shape of the shorter
    /// side takes the most alike that leaves enough for the rest.
    fn by_likeness(&mut self, left: [Vec<usize>; 2]) {
        let few = usize::from(left[1].len() < left[0].len());
        let mut next = 0;
        for (rank, &index) in left[few].iter().enumerate() {
            let spare = (left[1 - few].len() - next).saturating_sub(left[few].len() - rank);
            let shape = &self.sides[few][index];
            let rivals = (next..left[1 - few].len()).take(MOST_WEIGHED);
            let scored = rivals.flat_map(|at| {
                Some((likeness(shape, &self.sides[1 - few][left[1 - few][at]])?, at))
            });
            if let Some((_, at)) =
                scored.max_by_key(|&(score, at)| (at <= next + spare, score, std::cmp::Reverse(at)))
            {
                let other = left[1 - few][at];
                if few == 0 {
                    self.pair(index, other)
                } else {
                    self.pair(other, index)
                }
                next = at + 1;
            }
        }
    }
}

/// How many keys they share; `None` if one cannot be an edit of the other.
fn likeness(a: &RecordedShape, b: &RecordedShape) -> Option<usize> {
    let shared = a.keys.iter().filter(|(key, value)| b.keys.get(*key) == Some(value)).count();
    let is_renamed = a.name.is_some() && b.name.is_some() && a.name != b.name;
    (a.kind == b.kind && (!is_renamed || shared + 1 >= a.keys.len().max(2))).then_some(shared)
}
