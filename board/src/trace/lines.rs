//! Bytes to lines, as they arrive.

/// The rest of a longer line is dropped, so a stream with no line ends takes bounded memory.
pub(super) const MAX_LINE: usize = 1 << 20;
/// Enough to tell UTF-16 that has no byte-order mark.
const SNIFFED: usize = 16;

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Bytes,
    Utf16 { big_endian: bool },
}

#[derive(Default)]
pub(super) struct Lines {
    encoding: Option<Encoding>,
    undecoded: Vec<u8>,
    line: Vec<u8>,
    is_cut: bool,
    /// Carriage returns since the last text.
    returns: usize,
    after_bare_feed: bool,
}

/// Gets each line, and whether its end is missing.
type Emit<'a> = &'a mut dyn FnMut(&[u8], bool);

impl Lines {
    pub fn push(&mut self, bytes: &[u8], emit: Emit<'_>) {
        if self.encoding == Some(Encoding::Bytes) {
            return self.split(bytes, emit);
        }
        self.undecoded.extend_from_slice(bytes);
        if self.encoding.is_some() || self.undecoded.len() >= SNIFFED {
            self.decode(emit);
        }
    }

    pub fn finish(&mut self, emit: Emit<'_>) {
        self.decode(emit);
        if !self.line.is_empty() {
            self.is_cut = true;
            self.end_line(emit);
        }
    }

    fn decode(&mut self, emit: Emit<'_>) {
        let mut bytes = std::mem::take(&mut self.undecoded);
        let Encoding::Utf16 { big_endian } = *self.encoding.get_or_insert_with(|| sniff(&bytes))
        else {
            return self.split(&bytes, emit);
        };
        self.undecoded = bytes.split_off(bytes.len() & !1);
        let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
        let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
        let text: String =
            char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
        self.split(text.as_bytes(), emit);
    }

    /// LF, CR, CR LF, LF CR and the CR CR LF of a doubly converted file each end one line.
    fn split(&mut self, bytes: &[u8], emit: Emit<'_>) {
        for piece in bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r') {
            let ending = piece.last().filter(|byte| matches!(byte, b'\n' | b'\r'));
            let text = &piece[..piece.len() - usize::from(ending.is_some())];
            if !text.is_empty() {
                (1..std::mem::take(&mut self.returns)).for_each(|_| emit(&[], false));
                self.after_bare_feed = false;
                let room = MAX_LINE - self.line.len();
                self.is_cut |= text.len() > room;
                self.line.extend_from_slice(&text[..text.len().min(room)]);
            }
            let Some(&ending) = ending else { continue };
            let after_bare_feed = std::mem::take(&mut self.after_bare_feed);
            if ending == b'\r' && after_bare_feed {
                continue;
            }
            if self.returns == 0 {
                self.end_line(emit);
                self.after_bare_feed = ending == b'\n';
            }
            self.returns = if ending == b'\r' { self.returns + 1 } else { 0 };
        }
    }

    fn end_line(&mut self, emit: Emit<'_>) {
        emit(&self.line, std::mem::take(&mut self.is_cut));
        self.line.clear();
    }
}

fn sniff(bytes: &[u8]) -> Encoding {
    let start = &bytes[..bytes.len().min(SNIFFED)];
    let is_ascii_in = |low: usize| {
        start.len() == SNIFFED
            && start.chunks(2).all(|pair| (1..128).contains(&pair[low]) && pair[1 - low] == 0)
    };
    // Line noise can begin with the bytes of a mark. UTF-16 text has zero bytes soon after.
    let zeroes_at =
        |first: usize| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let is_marked =
        |mark: [u8; 2], high| start.starts_with(&mark) && zeroes_at(high) > zeroes_at(1 - high);
    if is_marked([0xFF, 0xFE], 1) || is_ascii_in(0) {
        Encoding::Utf16 { big_endian: false }
    } else if is_marked([0xFE, 0xFF], 0) || is_ascii_in(1) {
        Encoding::Utf16 { big_endian: true }
    } else {
        Encoding::Bytes
    }
}
