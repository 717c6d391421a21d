//! Huffman codes, and the header that describes them in a block (RFC 1951, 3.2.2 and 3.2.7).

use super::bits::Code;

/// A header gives the code lengths in a third code, and the lengths of that one in this order.
const ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const SYMBOL_BITS: u32 = 9;

/// The length of each symbol's code, at most `limit`, and 0 for a symbol that is not used.
pub fn lengths(counts: &[u32], limit: usize) -> Vec<u8> {
    // A count and its symbol share a word, since plain numbers sort the fastest.
    let numbered = counts.iter().zip(0..).filter(|&(&count, _)| count > 0);
    let mut used = Vec::from_iter(numbered.map(|(&count, symbol)| count << SYMBOL_BITS | symbol));
    used.sort_unstable();

    let mut at_depth = vec![0_usize; limit + 1];
    for depth in depths(used.iter().map(|word| word >> SYMBOL_BITS).collect()) {
        at_depth[depth.clamp(1, limit)] += 1;
    }
    // Clamping depths to the limit overfills the tree. Each turn frees one slot: a leaf at the limit
    // becomes the sibling of the deepest leaf above the limit, which moves down a level.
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
    for (word, length) in used.into_iter().zip(longest_first) {
        lengths[word as usize % (1 << SYMBOL_BITS)] = length;
    }
    lengths
}

/// The depths of the leaves of Huffman's tree, for rising weights. Branches are made in rising
/// weight too, so the lightest node is always the next leaf or the next branch.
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
    let mut counts = [0_usize; 16];
    for &length in lengths {
        counts[usize::from(length)] += 1;
    }
    let mut next = [0_usize; 16];
    for length in 2..16 {
        next[length] = 2 * (next[length - 1] + counts[length - 1]);
    }
    let code = |&length: &u8| {
        let number = next[usize::from(length)];
        next[usize::from(length)] += 1;
        let reversed = number.reverse_bits().unbounded_shr(usize::BITS - u32::from(length));
        Code::new(reversed, length.into())
    };
    lengths.iter().map(code).collect()
}

/// The header of a dynamic block, from the lengths of its two codes.
pub fn header(heads: &[u8], distances: &[u8]) -> Vec<Code> {
    let (heads, distances) = (trimmed(heads, 257), trimmed(distances, 1));
    let runs = runs(&[heads, distances].concat());
    let mut counts = [0; ORDER.len()];
    for &(symbol, _) in &runs {
        counts[symbol] += 1;
    }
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

/// Code lengths as a header's symbols and extra bits: 16 repeats a length, and 17 and 18 are zeros.
fn runs(lengths: &[u8]) -> Vec<(usize, Code)> {
    let mut symbols = Vec::new();
    for run in lengths.chunk_by(|a, b| a == b) {
        let length = run[0];
        let plain = (usize::from(length), Code::default());
        if length > 0 {
            symbols.push(plain);
        }
        let parts = if length > 0 { run[1..].chunks(6) } else { run.chunks(138) };
        for part in parts {
            match (length, part.len()) {
                (_, count @ ..3) => symbols.extend(std::iter::repeat_n(plain, count)),
                (0, count @ ..11) => symbols.push((17, Code::new(count - 3, 3))),
                (0, count) => symbols.push((18, Code::new(count - 11, 7))),
                (_, count) => symbols.push((16, Code::new(count - 3, 2))),
            }
        }
    }
    symbols
}
