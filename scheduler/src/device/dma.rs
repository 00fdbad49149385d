use super::{Action, Device, Kind, Line, Request};
use crate::Choice;

/// A DMA channel that fills a buffer round and round. It writes between any two accesses of the
/// CPU, whether interrupts are on or off, and overwrites what is there without a sign.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dma {
    /// 0 while it is off.
    pub size: u16,
    /// The slot that it writes next.
    pub position: u16,
    /// It stops at the end of the buffer.
    pub is_one_shot: bool,
    /// The lines that have a handler, as bits.
    watched: u8,
    /// The lines that are waiting for their handlers.
    raised: u8,
    /// A byte has come since the line last fell idle.
    is_receiving: bool,
    /// The program holds it back, to keep to an assumption that the verdict states.
    pub is_held: bool,
}

impl Dma {
    pub const HALF: Line = Line { device: Kind::Dma, number: 0 };
    pub const FULL: Line = Line { device: Kind::Dma, number: 1 };
    /// The UART that feeds it has fallen quiet.
    pub const IDLE: Line = Line { device: Kind::Dma, number: 2 };
    pub const WRITES: Choice = Choice::Device(Kind::Dma as u8);

    /// `lines` are those of all the handlers. Only the channel's own matter.
    pub fn circular(size: u16, lines: &[Line]) -> Self {
        let own = lines.iter().filter(|line| line.device == Kind::Dma);
        Self { size, watched: own.fold(0, |all, line| all | 1 << line.number), ..Self::default() }
    }

    /// The counter, NDTR, which goes down from `size` to 1.
    pub fn remaining(&self) -> u16 {
        self.size - self.position
    }

    pub fn serves(line: Line) -> bool {
        line.device == Kind::Dma
    }

    /// The line that the next write raises, if it ends a half.
    fn next_edge(&self) -> Option<Line> {
        let next = self.position + 1;
        (next == self.size).then_some(Self::FULL).or((next == self.size / 2).then_some(Self::HALF))
    }

    pub fn is_about_to_end_a_half(&self) -> bool {
        self.next_edge().is_some()
    }
}

impl Device for Dma {
    fn request(&self, line: u8) -> Request {
        match self.raised >> line & 1 {
            1 => Request::Due,
            _ if line == Self::IDLE.number && self.is_receiving && self.raised == 0 => {
                Request::AnyTime
            }
            _ => Request::None,
        }
    }

    fn handler_starts(&mut self, line: u8) {
        self.raised &= !(1 << line);
        self.is_receiving &= line != Self::IDLE.number;
    }

    /// A handler is taken to start before the next half ends.
    fn can_act(&self) -> bool {
        self.position < self.size
            && !self.is_held
            && (self.raised == 0 || !self.is_about_to_end_a_half())
    }

    fn act(&mut self, _: bool) -> Option<Action> {
        let slot = self.position;
        self.raised |= self.next_edge().map_or(0, |line| 1 << line.number) & self.watched;
        self.position = if self.is_one_shot { slot + 1 } else { (slot + 1) % self.size };
        self.is_receiving = self.watched >> Self::IDLE.number & 1 == 1;
        Some(Action::Writes(slot))
    }

    fn write_key(&self, key: &mut Vec<u8>) {
        let flags = [self.size > 0, self.is_receiving, self.is_held, self.is_one_shot];
        key.push(flags.into_iter().fold(self.raised, |all, flag| all << 1 | u8::from(flag)));
        if self.size > 0 {
            key.push(self.watched);
            key.extend([self.size, self.position].into_iter().flat_map(u16::to_le_bytes));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_goes_round_and_waits_for_one_halfs_handler_before_it_ends_the_next() {
        let mut dma = Dma::circular(4, &[Dma::HALF, Dma::FULL]);
        assert_eq!(
            [(); 3].map(|()| dma.act(true)),
            [0, 1, 2].map(|slot| Some(Action::Writes(slot)))
        );
        assert_eq!((dma.request(0), dma.remaining(), dma.can_act()), (Request::Due, 1, false));
        dma.handler_starts(0);
        dma.act(false);
        assert_eq!(
            (dma.request(0), dma.request(1), dma.remaining()),
            (Request::None, Request::Due, 4)
        );
    }
}
