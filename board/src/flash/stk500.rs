//! The part of STK500 version 1 (Atmel application note AVR061) that Arduino bootloaders speak.

/// Optiboot, on an Uno or a newer Nano, and then the old Nano's bootloader.
const BOOTLOADER_BAUDS: [u32; 2] = [115_200, 57_600];

const GET_SYNC: u8 = 0x30;
const ENTER_PROGRAMMING: u8 = 0x50;
const LEAVE_PROGRAMMING: u8 = 0x51;
const LOAD_ADDRESS: u8 = 0x55;
const PROGRAM_PAGE: u8 = 0x64;
const READ_PAGE: u8 = 0x74;
const READ_SIGNATURE: u8 = 0x75;
const END_OF_COMMAND: u8 = 0x20;
const IN_SYNC: u8 = 0x14;
const OK: u8 = 0x10;
const FLASH_MEMORY: u8 = b'F';

/// The ATmega328P, and the 328 and the 328PB, which run the same HEX file.
const SIGNATURES: [[u8; 3]; 3] = [[0x1E, 0x95, 0x0F], [0x1E, 0x95, 0x14], [0x1E, 0x95, 0x16]];
const PAGE: usize = 128;
/// What the larger of the two bootloaders leaves free.
const ROOM: usize = 30 * 1024;
const REPLY_MS: u32 = 1_000;
/// Optiboot blinks its LED for almost 400 ms before it listens.
const SYNC_MS: u32 = 700;
const LISTEN_MS: u32 = 50;
const SYNC_TRIES: usize = 3;

#[derive(Debug, PartialEq, Eq)]
pub struct Unplugged;

/// An open serial port.
#[expect(async_fn_in_trait, reason = "the page's futures never leave its one thread")]
pub trait Port {
    async fn set_baud(&mut self, baud: u32) -> Result<(), Unplugged>;
    /// Asserts or releases DTR and RTS together.
    async fn set_signals(&mut self, asserted: bool) -> Result<(), Unplugged>;
    async fn write(&mut self, bytes: &[u8]) -> Result<(), Unplugged>;
    /// Gives `count` bytes, or the fewer that came within the time.
    async fn read(&mut self, count: usize, timeout_ms: u32) -> Result<Vec<u8>, Unplugged>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Calling { baud: u32 },
    Writing { page: usize, pages: usize },
    Verifying { page: usize, pages: usize },
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum FlashError {
    #[error(
        "No bootloader answered. Check that this port is an Uno R3 or a classic Nano and that nothing is wired to pins 0 and 1. If it has no auto-reset, press its reset button as you start. A board with the urboot bootloader, which MiniCore installs, does not answer this page: flash it with avrdude -c urclock. Nothing was written."
    )]
    NoAnswer,
    #[error("This is not an ATmega328P, 328PB or 328: its signature is {:02X} {:02X} {:02X}. Use an Uno R3 or a classic Nano. Nothing was written.", .0[0], .0[1], .0[2])]
    WrongChip([u8; 3]),
    #[error(
        "The connection to the board was lost. Plug it in again and flash again: its bootloader is unharmed."
    )]
    Unplugged,
    #[error(
        "The bootloader stopped answering part-way. Try another cable or USB port, and flash again."
    )]
    OutOfStep,
    #[error(
        "The flash read back differently at address {0:#06X}. Flash again; if it repeats, try another cable or board."
    )]
    Mismatch(usize),
    #[error(
        "The program is {0} bytes, and only {ROOM} fit beside the bootloader. Nothing was written."
    )]
    TooLarge(usize),
}

impl From<Unplugged> for FlashError {
    fn from(_: Unplugged) -> Self {
        Self::Unplugged
    }
}

/// Resets the board, checks the chip, writes `image`, reads it back, and starts it.
pub async fn flash(
    port: &mut impl Port,
    image: &[u8],
    progress: impl Fn(Stage),
) -> Result<(), FlashError> {
    if image.len() > ROOM {
        return Err(FlashError::TooLarge(image.len()));
    }
    reach_bootloader(port, &progress).await?;
    let signature = command(port, &[READ_SIGNATURE], 3).await?;
    if !SIGNATURES.iter().any(|known| signature == known) {
        return Err(FlashError::WrongChip([signature[0], signature[1], signature[2]]));
    }
    command(port, &[ENTER_PROGRAMMING], 0).await?;

    let mut image = image.to_vec();
    image.resize(image.len().next_multiple_of(PAGE), 0xFF);
    let pages = image.len() / PAGE;
    let page_command = |code| [code, 0, PAGE as u8, FLASH_MEMORY];
    for (page, bytes) in image.chunks(PAGE).enumerate() {
        progress(Stage::Writing { page, pages });
        seek(port, page).await?;
        command(port, &[&page_command(PROGRAM_PAGE), bytes].concat(), 0).await?;
    }
    for (page, bytes) in image.chunks(PAGE).enumerate() {
        progress(Stage::Verifying { page, pages });
        seek(port, page).await?;
        let found = command(port, &page_command(READ_PAGE), PAGE).await?;
        if let Some(offset) = bytes.iter().zip(&found).position(|(wanted, found)| wanted != found) {
            return Err(FlashError::Mismatch(page * PAGE + offset));
        }
    }
    command(port, &[LEAVE_PROGRAMMING], 0).await.map(drop)
}

async fn reach_bootloader(
    port: &mut impl Port,
    progress: &impl Fn(Stage),
) -> Result<(), FlashError> {
    for baud in BOOTLOADER_BAUDS {
        progress(Stage::Calling { baud });
        port.set_baud(baud).await?;
        for _ in 0..SYNC_TRIES {
            reset(port).await?;
            if synchronise(port).await? {
                return Ok(());
            }
        }
    }
    Err(FlashError::NoAnswer)
}

/// The board couples DTR to its reset pin through a capacitor: release to let it charge, then
/// assert for the pulse. The reads wait, and throw away what the old program sent.
async fn reset(port: &mut impl Port) -> Result<(), Unplugged> {
    for (asserted, wait_ms) in [(false, 250), (true, 100)] {
        // Some adapters have no such lines, and opening the port or a finger may reset the board.
        let _ = port.set_signals(asserted).await;
        port.read(usize::MAX, wait_ms).await?;
    }
    Ok(())
}

/// Asks only once, since a second request would overrun optiboot's UART while it blinks.
async fn synchronise(port: &mut impl Port) -> Result<bool, Unplugged> {
    const REPLY: [u8; 2] = [IN_SYNC, OK];
    port.write(&[GET_SYNC, END_OF_COMMAND]).await?;
    let mut heard = Vec::new();
    for _ in 0..SYNC_MS / LISTEN_MS {
        heard.extend(port.read(usize::MAX, LISTEN_MS).await?);
        if heard.windows(2).any(|pair| pair == REPLY) {
            // A sketch can print those two bytes, but only a bootloader answers with nothing else.
            port.write(&[GET_SYNC, END_OF_COMMAND]).await?;
            return Ok(port.read(2, SYNC_MS).await? == REPLY);
        }
    }
    Ok(false)
}

/// Flash addresses count 16-bit words, low byte first.
async fn seek(port: &mut impl Port, page: usize) -> Result<(), FlashError> {
    let [low, high] = ((page * PAGE / 2) as u16).to_le_bytes();
    command(port, &[LOAD_ADDRESS, low, high], 0).await.map(drop)
}

async fn command(
    port: &mut impl Port,
    body: &[u8],
    reply_length: usize,
) -> Result<Vec<u8>, FlashError> {
    port.write(&[body, &[END_OF_COMMAND]].concat()).await?;
    match &port.read(reply_length + 2, REPLY_MS).await?[..] {
        [IN_SYNC, reply @ .., OK] if reply.len() == reply_length => Ok(reply.to_vec()),
        _ => Err(FlashError::OutOfStep),
    }
}
