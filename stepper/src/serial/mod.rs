//! Serial drivers on core's ring, for the course's last chapter and the lessons that change them.

mod polling;
mod receive;
mod transmit;

use crate::{GOOD, Hardware, Layout, Program, Setup, Side, source};
use ringside_scheduler::Promise;

pub const TRANSMIT: Program = Program {
    enqueue: transmit::send,
    dequeue: transmit::on_data_register_empty,
    source: Some(source!("serial/transmit")),
    ..GOOD
};

pub const POLLING: Program = Program {
    enqueue: polling::send,
    dequeue: |_| None,
    source: Some(source!("serial/polling")),
    layout: Layout::Single,
    ..GOOD
};

const RECEIVE: Program = Program {
    enqueue: receive::usart_rx_vect,
    source: Some(source!("serial/receive")),
    promise: Promise::ItemsThatFit,
    ..GOOD
};

pub fn on_a_transmitter(setup: Setup) -> Setup {
    Setup { hardware: Hardware::Transmitter, ..setup }
}

pub fn transmitting() -> Setup {
    on_a_transmitter(Setup { program: &TRANSMIT, ..Setup::plain(4, Side::Main) })
}

pub fn polling() -> Setup {
    on_a_transmitter(Setup { program: &POLLING, ..Setup::plain(1, Side::Main) })
}

pub fn receiving() -> Setup {
    Setup { program: &RECEIVE, hardware: Hardware::Receiver, ..Setup::plain(4, Side::Isr) }
}
