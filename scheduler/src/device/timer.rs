use super::{Device, Kind, Line, Request};

/// A timer, a pin, or anything else that may fire at any moment and moves no data.
#[derive(Clone, Copy, Debug, Default)]
pub struct Timer;

impl Timer {
    pub const TICK: Line = Line { device: Kind::Timer, number: 0 };
}

impl Device for Timer {
    fn request(&self, _: u8) -> Request {
        Request::AnyTime
    }
}
