use ringside_sim::flash::{FlashError, HexError, Port, Unplugged, flash, read_hex};

const FIRMWARE: &str = include_str!("../../firmware/prebuilt/ringside-16mhz.hex");

/// For the faults that a real bootloader in an emulator cannot be made to show.
#[derive(Default)]
struct Bootloader {
    flash: Vec<u8>,
    address: usize,
    reply: Vec<u8>,
    signature: [u8; 3],
    stuck_byte: Option<usize>,
    silent_from_page: Option<usize>,
}

impl Port for Bootloader {
    async fn set_baud(&mut self, _: u32) -> Result<(), Unplugged> {
        Ok(())
    }

    async fn set_signals(&mut self, _: bool) -> Result<(), Unplugged> {
        self.reply = b"R1 left over from the old program".to_vec();
        Ok(())
    }

    async fn write(&mut self, command: &[u8]) -> Result<(), Unplugged> {
        let mut body = Vec::new();
        match *command {
            [0x55, low, high, 0x20] => {
                self.address = 2 * usize::from(u16::from_le_bytes([low, high]))
            }
            [0x64, 0, 128, b'F', ref page @ .., 0x20] => {
                self.flash.splice(self.address.., page.to_vec()).for_each(drop)
            }
            [0x74, 0, 128, b'F', 0x20] => body = self.flash[self.address..][..128].to_vec(),
            [0x75, 0x20] => body = self.signature.to_vec(),
            [0x30 | 0x50 | 0x51, 0x20] => {}
            _ => panic!("{command:02X?}"),
        }
        if let Some(byte) = self.stuck_byte.and_then(|at| self.flash.get_mut(at)) {
            *byte = 0x55;
        }
        if self.silent_from_page.is_none_or(|page| self.address < page * 128) {
            self.reply.extend([&[0x14], &body[..], &[0x10]].concat());
        }
        Ok(())
    }

    async fn read(&mut self, count: usize, _: u32) -> Result<Vec<u8>, Unplugged> {
        Ok(self.reply.drain(..count.min(self.reply.len())).collect())
    }
}

fn uno() -> Bootloader {
    Bootloader { signature: [0x1E, 0x95, 0x0F], ..Bootloader::default() }
}

fn attempt(mut board: Bootloader, image: &[u8]) -> (Result<(), FlashError>, Vec<u8>) {
    (pollster::block_on(flash(&mut board, image, |_| {})), board.flash)
}

#[test]
fn the_image_is_written_in_whole_pages() {
    assert_eq!(attempt(uno(), &[7; 200]), (Ok(()), [vec![7; 200], vec![0xFF; 56]].concat()));
}

#[test]
fn nothing_is_written_to_the_wrong_chip_or_over_the_bootloader() {
    let mega168 = Bootloader { signature: [0x1E, 0x94, 0x06], ..uno() };
    assert_eq!(
        attempt(mega168, &[7; 200]),
        (Err(FlashError::WrongChip([0x1E, 0x94, 0x06])), vec![])
    );
    assert_eq!(attempt(uno(), &[7; 30_721]), (Err(FlashError::TooLarge(30_721)), vec![]));
}

#[test]
fn a_bad_byte_and_a_bootloader_that_goes_quiet_are_noticed() {
    assert_eq!(
        attempt(Bootloader { stuck_byte: Some(150), ..uno() }, &[7; 200]).0,
        Err(FlashError::Mismatch(150))
    );
    assert_eq!(
        attempt(Bootloader { silent_from_page: Some(1), ..uno() }, &[7; 200]).0,
        Err(FlashError::OutOfStep)
    );
}

#[test]
fn a_hex_file_reads_the_same_however_it_was_saved() {
    let image = read_hex(FIRMWARE.as_bytes()).unwrap();
    assert!(image.len() > 4000);
    let utf16: Vec<u8> =
        format!("\u{FEFF}{FIRMWARE}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let texts = [
        FIRMWARE.replace("\r\n", "\r"),
        FIRMWARE.replace("\r\n", " \n\n"),
        FIRMWARE.to_lowercase(),
        format!("\u{FEFF}{FIRMWARE}\u{1A}"),
    ];
    for saved in texts.map(String::into_bytes).into_iter().chain([utf16]) {
        assert_eq!(read_hex(&saved).as_ref(), Ok(&image));
    }
}

#[test]
fn a_bad_hex_file_names_its_line() {
    let error = |text: &str| read_hex(text.as_bytes()).unwrap_err();
    assert!(
        error(":020000000000FE\n\nvoid setup() {")
            .to_string()
            .starts_with("Line 3 does not start with a colon")
    );
    assert!(error(":02000000é0FE").to_string().starts_with("Line 1 has a character"));
    assert_eq!(
        error(":020000040001F9\n:020000000000FE"),
        HexError::PastFlash { line: 2, address: 0x10000 }
    );
    assert_eq!(error(":020000000000FE\n"), HexError::Unfinished(1));
    assert_eq!(
        [error(""), error(":00000001FF"), error("\x7FELF")],
        [HexError::Empty, HexError::Empty, HexError::Elf]
    );
    assert_eq!(error(&FIRMWARE.repeat(60)), HexError::TooLarge);
}
