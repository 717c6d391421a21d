use proptest::prelude::*;

use super::*;
use crate::raster::testing::seeded;
use crate::render::encode::miniz::Miniz;

fn compressed<C: Compressor>(input: &[u8], call: usize) -> Vec<u8> {
    let mut compressor = C::appending_to(b"start".to_vec());
    input.chunks(call).for_each(|part| compressor.write(part));
    compressor.finish()
}

#[track_caller]
fn assert_same(input: &[u8], call: usize) {
    let (ours, theirs) = (compressed::<Fast>(input, call), compressed::<Miniz<1>>(input, call));
    assert!(ours == theirs, "{} bytes, {call} a call", input.len());
}

/// Marsaglia's xorshift.
fn numbers(seed: u64) -> impl FnMut() -> usize {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
    move || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        (state >> 33) as usize
    }
}

/// Random bytes below `values`. In `share` of 16 turns, up to `longest` earlier bytes are copied.
fn mixture(seed: u64, size: usize, values: usize, share: usize, longest: usize) -> Vec<u8> {
    let (mut next, mut bytes) = (numbers(seed), vec![0]);
    while bytes.len() < size {
        if next() % 16 < share {
            let distance = 1 + next() % bytes.len().min(2 << (next() % 17));
            (0..=next() % longest).for_each(|_| bytes.push(bytes[bytes.len() - distance]));
        } else {
            bytes.push((next() % values) as u8);
        }
    }
    bytes.truncate(size);
    bytes
}

#[test]
fn short_streams_are_fixed_stored_or_coded_alike() {
    for size in (0..160).chain([4095, 4096, 4099, 32_767, 32_768, 32_769]) {
        for (values, share) in [(1, 0), (12, 0), (60, 1), (256, 0), (256, 1)] {
            assert_same(&mixture(size as u64, size, values, share, 5), 7);
        }
    }
}

#[test]
fn the_last_block_can_be_empty_or_short() {
    // In noise, the first block ends after about 58,248 bytes.
    let noise = mixture(1, 58_400, 256, 0, 1);
    (58_240..58_330).for_each(|size| assert_same(&noise[..size], 1000));
}

#[test]
fn a_last_block_is_stored_by_the_same_rule_at_any_bit() {
    for seed in 0..250 {
        // About where coding so few bytes of 40 values starts to pay.
        let tail = mixture(seed, 60 + seed as usize % 20, 40, 0, 1);
        assert_same(&[mixture(seed, 58_250, 256, 0, 1), tail].concat(), 1000);
    }
}

#[test]
fn a_match_reaches_exactly_as_far_and_round_the_ring() {
    let mark = mixture(2, 300, 256, 0, 1);
    let at_the_limit = (7225..7235).map(|first| (first, 39_500, 40_000));
    let across_the_end = (65_500..65_536).map(|first| (first, 66_000, 70_000));
    for (first, second, size) in at_the_limit.chain(across_the_end) {
        let mut input = vec![0; size];
        [first, second].into_iter().for_each(|at| input[at..][..300].copy_from_slice(&mark));
        assert_same(&input, 3);
    }
}

#[test]
fn a_block_that_fills_its_room_exactly_does_not_overflow() {
    // More noise before the plainer part makes the first block larger.
    let (noise, plain) = (mixture(3, 60_000, 256, 0, 1), mixture(4, 200_000, 3, 0, 1));
    let input = |count: usize| [&noise[..count], &plain[count % 64..]].concat();
    let first_block = |count: usize| {
        let mut compressor = Fast::appending_to(Vec::new());
        input(count).chunks(1000).find_map(|part| {
            compressor.write(part);
            Some(compressor.block_output_start).filter(|&size| size > 0)
        })
    };
    let counts = Vec::from_iter(0..noise.len());
    let near = counts.partition_point(|&count| first_block(count) < Some(OUTPUT_ROOM));
    for size in [OUTPUT_ROOM, OUTPUT_ROOM + 1] {
        let count = (near - 300..near + 300).find(|&count| first_block(count) == Some(size));
        assert_same(&input(count.expect("one has that size")), 1000);
    }
}

#[test]
fn several_blocks_in_one_call_share_its_room() {
    let part = |seed: u64| mixture(seed, 90_000, [2, 3, 256, 4, 1][numbers(seed)() % 5], 0, 1);
    let input = Vec::from_iter((0..60).flat_map(part));
    [262_140, input.len()].into_iter().for_each(|call| assert_same(&input, call));
}

#[test]
fn a_code_is_complete_and_within_its_limit() {
    assert_eq!(huffman::lengths(&[5, 0, 1, 1, 2], 15), [1, 0, 3, 3, 2]);
    assert_eq!(huffman::lengths(&[0, 9], 15), [0, 1]);
    // Without a limit, each of these would be a bit longer than the next.
    let doubling = Vec::from_iter((0..19).map(|power| 1 << power));
    for limit in [7, 15] {
        let lengths = huffman::lengths(&doubling, limit);
        assert!(lengths.is_sorted_by(|a, b| a >= b) && usize::from(lengths[0]) == limit);
        assert_eq!(lengths.iter().map(|length| 1 << (15 - length)).sum::<u32>(), 1 << 15);
    }
}

#[test]
fn codes_are_those_of_the_example_in_the_standard() {
    let written = |code: &bits::Code| -> String {
        (0..code.length).map(|bit| (code.value >> bit & 1).to_string()).collect()
    };
    let codes = Vec::from_iter(huffman::codes(&[3, 3, 3, 3, 3, 2, 4, 4]).iter().map(written));
    assert_eq!(codes, ["010", "011", "100", "101", "110", "00", "1110", "1111"]);
}

#[test]
fn codes_of_every_length_are_packed_without_a_gap() {
    let mut next = numbers(5);
    let lengths = Vec::from_iter((0..1001).map(|_| next() as u32 % 49));
    let codes = Vec::from_iter(lengths.iter().map(|&length| bits::Code {
        value: ((next() as u64) << 31 | next() as u64) % (1 << length),
        length,
    }));
    let mut output = Bits::appending_to(Vec::new());
    output.put(&codes);
    let bytes = output.into_bytes();
    let written = bytes.iter().flat_map(|byte| (0..8).map(move |bit| u64::from(byte >> bit & 1)));
    let meant = codes.iter().flat_map(|code| (0..code.length).map(|bit| code.value >> bit & 1));
    assert!(written.take(bits::length_of(&codes)).eq(meant));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_stream_has_the_bytes_of_miniz_oxide(
        seed: u64,
        size in 0..600_000_usize,
        values in prop_oneof![1..8_usize, 1..=256_usize],
        share in 0..16_usize,
        longest in prop_oneof![1..12_usize, 1..700_usize],
        call in prop_oneof![1..5000_usize, 1..300_000_usize],
    ) {
        assert_same(&mixture(seed, size, values, share, longest), call);
    }
}
