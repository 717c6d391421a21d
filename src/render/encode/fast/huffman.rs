//! Prefix codes, and the description of them that starts a block (RFC 1951, 3.2.2 and 3.2.7).

use super::bits::Code;

/// The order in which a description gives the lengths of its own code.
const ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/// The length of each symbol's code, at most `limit`, and 0 for a symbol that is not used.
pub fn lengths(counts: &[u32], limit: usize) -> Vec<u8> {
    let mut used: Vec<_> = (0..counts.len()).filter(|&symbol| counts[symbol] > 0).collect();
    used.sort_by_cached_key(|&symbol| counts[symbol]);

    let mut at_depth = vec![0_usize; limit + 1];
    for depth in depths(used.iter().map(|&symbol| counts[symbol]).collect()) {
        at_depth[depth.clamp(1, limit)] += 1;
    }
    // Lifting leaves to the limit overfills the tree. One at a time, they move in beside the
    // deepest leaf that can still go down.
    let filled: usize = (1..=limit).map(|depth| at_depth[depth] << (limit - depth)).sum();
    for _ in 0..filled.saturating_sub(1 << limit) {
        let depth =
            at_depth[..limit].iter().rposition(|&leaves| leaves > 0).expect("there is room");
        at_depth[limit] -= 1;
        at_depth[depth] -= 1;
        at_depth[depth + 1] += 2;
    }

    let mut lengths = vec![0; counts.len()];
    let longest_first =
        (1..=limit).rev().flat_map(|depth| std::iter::repeat_n(depth as u8, at_depth[depth]));
    used.into_iter().zip(longest_first).for_each(|(symbol, length)| lengths[symbol] = length);
    lengths
}

/// The depths of the leaves of Huffman's tree, for rising weights. A leaf wins a tie with a branch.
fn depths(mut weights: Vec<u32>) -> Vec<usize> {
    let leaves = weights.len();
    let mut parents = vec![0; (2 * leaves).saturating_sub(1)];
    let (mut leaf, mut branch) = (0, leaves);
    for parent in leaves..parents.len() {
        let mut weight = 0;
        for _ in 0..2 {
            let takes_leaf =
                leaf < leaves && (branch == parent || weights[leaf] <= weights[branch]);
            let child = if takes_leaf { &mut leaf } else { &mut branch };
            weight += weights[*child];
            parents[*child] = parent;
            *child += 1;
        }
        weights.push(weight);
    }
    let mut depths = vec![0; parents.len()];
    for node in (0..parents.len()).rev().skip(1) {
        depths[node] = depths[parents[node]] + 1;
    }
    depths.truncate(leaves);
    depths
}

/// The canonical code with these lengths, in the order in which its bits are written.
pub fn codes(lengths: &[u8]) -> Vec<Code> {
    let mut next = [0_usize; 16];
    lengths.iter().filter(|&&length| length > 0).for_each(|&length| next[usize::from(length)] += 1);
    next.iter_mut().fold(0, |first, slot| 2 * (first + std::mem::replace(slot, first)));
    let code = |&length: &u8| {
        let number = &mut next[usize::from(length)];
        *number += 1;
        Code::new(
            (*number - 1).reverse_bits().unbounded_shr(usize::BITS - u32::from(length)),
            length.into(),
        )
    };
    lengths.iter().map(code).collect()
}

/// What tells a reader the lengths of a block's two codes.
pub fn description(heads: &[u8], distances: &[u8]) -> Vec<Code> {
    let (heads, distances) = (trimmed(heads, 257), trimmed(distances, 1));
    let runs = runs(&[heads, distances].concat());
    let mut counts = [0; ORDER.len()];
    runs.iter().for_each(|&(symbol, _)| counts[symbol] += 1);
    let own = lengths(&counts, 7);
    let ordered = ORDER.map(|symbol| own[symbol]);
    let (ordered, own) = (trimmed(&ordered, 4), codes(&own));

    let sizes = [(heads.len() - 257, 5), (distances.len() - 1, 5), (ordered.len() - 4, 4)];
    let numbers = sizes.into_iter().chain(ordered.iter().map(|&length| (length.into(), 3)));
    let numbers = numbers.map(|(number, bits)| Code::new(number, bits));
    numbers.chain(runs.into_iter().map(|(symbol, extra)| own[symbol].then(extra))).collect()
}

/// Without the zeros at its end, but no shorter than `least`.
fn trimmed(lengths: &[u8], least: usize) -> &[u8] {
    &lengths[..lengths.iter().rposition(|&length| length > 0).map_or(0, |last| last + 1).max(least)]
}

/// Code lengths as the symbols of a description, with their extra bits.
fn runs(lengths: &[u8]) -> Vec<(usize, Code)> {
    let mut symbols = Vec::new();
    for run in lengths.chunk_by(|a, b| a == b) {
        let plain = (usize::from(run[0]), Code::default());
        let (first, repeats) = run.split_at(usize::from(run[0] > 0));
        symbols.extend(first.iter().map(|_| plain));
        for part in repeats.chunks(if run[0] > 0 { 6 } else { 138 }) {
            match (run[0], part.len()) {
                (_, count @ ..3) => symbols.extend(std::iter::repeat_n(plain, count)),
                (0, count @ ..11) => symbols.push((17, Code::new(count - 3, 3))),
                (0, count) => symbols.push((18, Code::new(count - 11, 7))),
                (_, count) => symbols.push((16, Code::new(count - 3, 2))),
            }
        }
    }
    symbols
}
