use ringside_board::flash::{FlashError, HexError, Port, Unplugged, flash, read_hex};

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
    now_ms: u32,
    /// Optiboot blinks until then. Meanwhile its UART holds two bytes, and more overrun it.
    listens_at_ms: u32,
    held: Vec<u8>,
    /// What arrives while it blinks: noise from the reset, or the end of the old sketch's output.
    strays: &'static [u8],
    /// Until a reset takes, the old sketch runs and prints.
    resets_missed: u32,
    refuses_signals: bool,
}

const BLINK_MS: u32 = 375;

impl Port for Bootloader {
    async fn set_baud(&mut self, _: u32) -> Result<(), Unplugged> {
        Ok(())
    }

    async fn set_signals(&mut self, asserted: bool) -> Result<(), Unplugged> {
        self.reply = b"R1 left over from the old program".to_vec();
        if asserted {
            self.resets_missed = self.resets_missed.saturating_sub(1);
            (self.listens_at_ms, self.held) = (self.now_ms + BLINK_MS, Vec::new());
        }
        if self.refuses_signals { Err(Unplugged) } else { Ok(()) }
    }

    async fn write(&mut self, command: &[u8]) -> Result<(), Unplugged> {
        if self.resets_missed > 0 {
            self.reply.extend(b"a sketch that prints \x14\x10 and anything else");
        } else if self.now_ms < self.listens_at_ms {
            self.held.extend(command);
            self.reply.extend(self.strays);
        } else if self.held.is_empty() {
            self.obey(command);
        }
        Ok(())
    }

    async fn read(&mut self, count: usize, timeout_ms: u32) -> Result<Vec<u8>, Unplugged> {
        for _ in 0..timeout_ms {
            if self.reply.len() >= count {
                break;
            }
            self.now_ms += 1;
            if self.now_ms >= self.listens_at_ms && self.held.len() == 2 {
                let command = std::mem::take(&mut self.held);
                self.obey(&command);
            }
        }
        Ok(self.reply.drain(..count.min(self.reply.len())).collect())
    }
}

impl Bootloader {
    fn obey(&mut self, command: &[u8]) {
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

fn flashes(board: Bootloader) -> bool {
    attempt(board, &[7; 128]) == (Ok(()), vec![7; 128])
}

#[test]
fn stray_bytes_after_the_reset_do_not_lead_to_a_second_sync() {
    assert!(flashes(Bootloader { strays: &[0x00, 0xF8], ..uno() }));
}

#[test]
fn a_sketch_that_prints_is_reset_again_and_never_taken_for_the_bootloader() {
    assert!(flashes(Bootloader { resets_missed: 3, ..uno() }));
    let never_resets = Bootloader { resets_missed: 99, ..uno() };
    assert_eq!(attempt(never_resets, &[7; 128]).0, Err(FlashError::NoAnswer));
}

#[test]
fn a_port_that_cannot_set_its_signals_still_flashes() {
    assert!(flashes(Bootloader { refuses_signals: true, ..uno() }));
}

#[test]
fn the_328pb_and_the_plain_328_are_accepted() {
    assert!(flashes(Bootloader { signature: [0x1E, 0x95, 0x16], ..uno() }));
    assert!(flashes(Bootloader { signature: [0x1E, 0x95, 0x14], ..uno() }));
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
