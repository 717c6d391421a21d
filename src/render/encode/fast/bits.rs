//! Packs bits into bytes, the lowest first.

#[derive(Clone, Copy, Default)]
pub struct Code {
    pub value: u64,
    pub length: u32,
}

impl Code {
    /// The most bits that fit in a word after an unfinished byte.
    const LONGEST: u32 = 56;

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
    /// The bits of the unfinished byte.
    rest: Code,
}

impl Bits {
    pub fn appending_to(bytes: Vec<u8>) -> Self {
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

    /// Adds the `code` of each item. `length` is that of all of them together.
    #[inline(always)]
    pub fn extend<T: Copy>(&mut self, items: &[T], code: impl Fn(T) -> Code, length: usize) {
        // Each store is a whole word, and the next writes over what was not yet a whole byte.
        let (mut end, mut rest) = (self.bytes.len(), self.rest);
        self.bytes.resize(end + length / 8 + 9, 0);
        let bytes = &mut self.bytes[..];
        let mut store = |code: Code| {
            let Code { value, length } = rest.then(code);
            bytes[end..end + 8].copy_from_slice(&value.to_le_bytes());
            end += length as usize / 8;
            rest = Code { value: value >> (length & !7), length: length % 8 };
        };
        let (pairs, odd) = items.as_chunks();
        for &[first, second] in pairs {
            let (first, second) = (code(first), code(second));
            if first.length + second.length <= Code::LONGEST {
                store(first.then(second));
            } else {
                store(first);
                store(second);
            }
        }
        for &last in odd {
            store(code(last));
        }
        self.bytes.truncate(end);
        self.rest = rest;
    }

    pub fn put(&mut self, codes: &[Code]) {
        self.extend(codes, |code| code, length_of(codes));
    }

    /// Pads to a whole byte, and adds `bytes`.
    pub fn put_bytes(&mut self, bytes: impl IntoIterator<Item = u8>) {
        let rest = std::mem::take(&mut self.rest);
        if rest.length > 0 {
            self.bytes.push(rest.value as u8);
        }
        self.bytes.extend(bytes);
    }

    pub fn into_bytes(mut self) -> Vec<u8> {
        self.put_bytes([]);
        self.bytes
    }
}

pub fn length_of(codes: &[Code]) -> usize {
    codes.iter().map(|code| code.length as usize).sum()
}
