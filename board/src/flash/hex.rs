use ihex::{ReaderError, Record};

/// An ATmega328P's flash.
const FLASH_BYTES: usize = 32 * 1024;
/// Several times the text of a full flash.
pub const MAX_HEX_BYTES: usize = 1 << 20;
const ERASED: u8 = 0xFF;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum HexError {
    #[error("The file is over 1 MB, far more than a HEX file for this chip can be.")]
    TooLarge,
    #[error(
        "This is an ELF file. Choose the .hex file beside it, or make one with avr-objcopy -O ihex."
    )]
    Elf,
    #[error("Line {line} {problem}.")]
    Line { line: usize, problem: &'static str },
    #[error("Line {line} puts data at address {address:#X}, past the ATmega328P's 32 kB of flash.")]
    PastFlash { line: usize, address: u64 },
    #[error("The file ends at line {0} with no end-of-file record, so it has been cut short.")]
    Unfinished(usize),
    #[error("The file holds no program.")]
    Empty,
}

/// The flash from address 0 to the last byte that the file sets.
pub fn read_hex(file: &[u8]) -> Result<Vec<u8>, HexError> {
    if file.len() > MAX_HEX_BYTES {
        return Err(HexError::TooLarge);
    }
    if file.starts_with(b"\x7FELF") {
        return Err(HexError::Elf);
    }
    // HEX is ASCII, so this reads UTF-16 and drops any byte-order mark.
    let is_padding = |byte: &u8| matches!(byte, 0 | 0x1A | 0xBB | 0xBF | 0xEF | 0xFE | 0xFF);
    let text: String = file
        .iter()
        .filter(|byte| !is_padding(byte))
        .map(|&byte| char::from(byte.min(0x7F)))
        .collect();
    let text = text.replace("\r\n", "\n");
    let (mut image, mut base, mut last_line) = (Vec::new(), 0, 0);
    for (line, text) in
        (1..).zip(text.split(['\n', '\r']).map(str::trim)).filter(|(_, text)| !text.is_empty())
    {
        last_line = line;
        match Record::from_record_string(text)
            .map_err(|error| HexError::Line { line, problem: problem(&error) })?
        {
            Record::Data { offset, value } => {
                let address = base + u64::from(offset);
                if address + value.len() as u64 > FLASH_BYTES as u64 {
                    return Err(HexError::PastFlash {
                        line,
                        address: address.max(FLASH_BYTES as u64),
                    });
                }
                let bytes = address as usize..address as usize + value.len();
                image.resize(image.len().max(bytes.end), ERASED);
                image[bytes].copy_from_slice(&value);
            }
            Record::ExtendedSegmentAddress(segment) => base = u64::from(segment) << 4,
            Record::ExtendedLinearAddress(upper) => base = u64::from(upper) << 16,
            Record::EndOfFile if image.is_empty() => break,
            Record::EndOfFile => return Ok(image),
            Record::StartSegmentAddress { .. } | Record::StartLinearAddress(_) => {}
        }
    }
    Err(if image.is_empty() { HexError::Empty } else { HexError::Unfinished(last_line) })
}

fn problem(error: &ReaderError) -> &'static str {
    match error {
        ReaderError::MissingStartCode => "does not start with a colon, so it is not Intel HEX",
        ReaderError::ChecksumMismatch(..) => "has a wrong checksum",
        ReaderError::ContainsInvalidCharacters => "has a character that is not a hex digit",
        ReaderError::UnsupportedRecordType(_) => "has an unknown record type",
        _ => "has the wrong length",
    }
}
