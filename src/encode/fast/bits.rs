//! Packs bits into bytes, the lowest first.

/// Up to 56 bits.
#[derive(Clone, Copy, Default)]
pub struct Code {
    pub value: u64,
    pub length: u32,
}

impl Code {
    pub fn new(value: usize, length: u32) -> Self {
        Self { value: value as u64, length }
    }

    #[inline(always)]
    pub fn then(self, next: Self) -> Self {
        Self { value: self.value | next.value << self.length, length: self.length + next.length }
    }
}

pub struct Bits {
    bytes: Vec<u8>,
    /// Less than a byte.
    rest: Code,
}

impl Bits {
    pub fn after(bytes: Vec<u8>) -> Self {
        Self { bytes, rest: Code::default() }
    }

    /// The number of whole bytes.
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    /// How many bits there are after the whole bytes.
    pub fn spare(&self) -> usize {
        self.rest.length as usize
    }

    /// `length` is that of all the codes together.
    #[inline(always)]
    pub fn extend(&mut self, length: usize, codes: impl Iterator<Item = Code>) {
        // Each code stores a whole word, and the next writes over what was not yet whole.
        let (mut end, mut rest) = (self.bytes.len(), self.rest);
        self.bytes.resize(end + length / 8 + 9, 0);
        let bytes = &mut self.bytes[..];
        for code in codes {
            let Code { value, length } = rest.then(code);
            bytes[end..end + 8].copy_from_slice(&value.to_le_bytes());
            end += length as usize / 8;
            rest = Code { value: value >> (length & !7), length: length % 8 };
        }
        self.bytes.truncate(end);
        self.rest = rest;
    }

    pub fn put(&mut self, codes: &[Code]) {
        self.extend(length_of(codes), codes.iter().copied());
    }

    /// Pads to a whole byte, and adds these.
    pub fn put_bytes(&mut self, bytes: impl IntoIterator<Item = u8>) {
        let rest = std::mem::take(&mut self.rest);
        self.bytes.extend((rest.length > 0).then_some(rest.value as u8).into_iter().chain(bytes));
    }

    pub fn into_bytes(mut self) -> Vec<u8> {
        self.put_bytes([]);
        self.bytes
    }
}

pub fn length_of(codes: &[Code]) -> usize {
    codes.iter().map(|code| code.length as usize).sum()
}
