//! Pairs the shapes of two records: by name, and else as a diff pairs lines.
//!
//! Shapes with a unique name or with equal keys are paired first. The most pairs that keep their
//! order become anchors, and the shapes left between two anchors are paired by likeness.

use std::cmp::Reverse;
use std::collections::{HashMap, VecDeque};

use super::record::RecordedShape;
use crate::layout::Description;

/// A shape's likeness is weighed against so many of the others that are left between two anchors.
const MOST_WEIGHED: usize = 50;
/// Indices into the arrays that have an item for each record.
const OLD: usize = 0;
const NEW: usize = 1;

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
    let anchor = |new: usize| [pairing.partners[NEW][new].unwrap_or(0), new];
    let anchors: Vec<_> = pairing.in_order().into_iter().map(anchor).collect();
    let mut start = [0, 0];
    for end in anchors.into_iter().chain([[old.len(), new.len()]]) {
        pairing.by_likeness([OLD, NEW].map(|side| pairing.unpaired(side, start[side]..end[side])));
        start = end;
    }

    let [new_of, old_of] = pairing.partners.clone();
    let mut is_reordered: Vec<_> = old_of.iter().map(Option::is_some).collect();
    for new in pairing.in_order() {
        is_reordered[new] = false;
    }
    let removed = (0..old.len()).filter(|&index| new_of[index].is_none()).collect();
    Matching { old_of, is_reordered, removed }
}

impl Pairing<'_> {
    fn pair(&mut self, old: usize, new: usize) {
        self.partners[OLD][old] = Some(new);
        self.partners[NEW][new] = Some(old);
    }

    fn unpaired(&self, side: usize, range: std::ops::Range<usize>) -> Vec<usize> {
        range.filter(|&index| self.partners[side][index].is_none()).collect()
    }

    fn by_name(&mut self) {
        let mut named = HashMap::<_, [Vec<usize>; 2]>::new();
        for (side, shapes) in self.sides.into_iter().enumerate() {
            for (index, shape) in shapes.iter().enumerate() {
                if shape.name.is_some() {
                    named.entry((&shape.kind, &shape.name)).or_default()[side].push(index);
                }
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
        let [mut old, mut new] = [OLD, NEW].map(|side| {
            let shapes = self.sides[side];
            let signed = |index: usize| (index, signature(&shapes[index], counts));
            VecDeque::from_iter(self.unpaired(side, 0..shapes.len()).into_iter().map(signed))
        });
        while let (Some((old_index, a)), Some((new_index, b))) = (old.front(), new.front())
            && a == b
        {
            self.pair(*old_index, *new_index);
            old.pop_front();
            new.pop_front();
        }
        while let (Some((old_index, a)), Some((new_index, b))) = (old.back(), new.back())
            && a == b
        {
            self.pair(*old_index, *new_index);
            old.pop_back();
            new.pop_back();
        }
        let mut waiting = HashMap::<_, VecDeque<_>>::new();
        for (index, signature) in old {
            waiting.entry(signature).or_default().push_back(index);
        }
        for (index, signature) in new {
            if let Some(partner) = waiting.get_mut(&signature).and_then(VecDeque::pop_front) {
                self.pair(partner, index);
            }
        }
    }

    /// The most new shapes whose old ones are in the same order: a longest rising subsequence.
    fn in_order(&self) -> Vec<usize> {
        let old_of = &self.partners[NEW];
        // `tails[n]` is the last shape of the best subsequence of length n + 1.
        let mut tails = Vec::<usize>::new();
        let mut before = vec![None; old_of.len()];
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
        let (short, long) = if left[NEW].len() < left[OLD].len() { (NEW, OLD) } else { (OLD, NEW) };
        let mut next = 0;
        for (rank, &index) in left[short].iter().enumerate() {
            let spare = (left[long].len() - next).saturating_sub(left[short].len() - rank);
            let shape = &self.sides[short][index];
            let rivals = (next..left[long].len()).take(MOST_WEIGHED);
            let scored = rivals
                .filter_map(|at| Some((likeness(shape, &self.sides[long][left[long][at]])?, at)));
            let best = scored.max_by_key(|&(score, at)| (at <= next + spare, score, Reverse(at)));
            let Some((_, at)) = best else { continue };
            let other = left[long][at];
            let (old, new) = if short == OLD { (index, other) } else { (other, index) };
            self.pair(old, new);
            next = at + 1;
        }
    }
}

fn signature(shape: &RecordedShape, counts: fn(&RecordedShape, &str) -> bool) -> String {
    let keys = shape.keys.iter().filter(|(key, _)| counts(shape, key));
    let keys: String = keys.map(|(key, value)| format!("{key}={value};")).collect();
    format!("{} {:?} {keys}", shape.kind, shape.name)
}

/// How many keys they share; `None` if one cannot be an edit of the other.
fn likeness(a: &RecordedShape, b: &RecordedShape) -> Option<usize> {
    let shared = a.keys.iter().filter(|(key, value)| b.keys.get(*key) == Some(value)).count();
    let is_renamed = a.name.is_some() && b.name.is_some() && a.name != b.name;
    (a.kind == b.kind && (!is_renamed || shared + 1 >= a.keys.len().max(2))).then_some(shared)
}
