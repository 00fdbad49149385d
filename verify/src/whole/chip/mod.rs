//! The chip around a program: its handlers, and what switches each of them on and off.
//!
//! The inventory and the machine both go by this, each as a [`Switchboard`].

mod atlas;
mod facts;
mod hal;
mod handle;
mod handlers;
mod register_names;
pub mod spl;
pub mod stm32;
mod stoppage;
mod switchboard;

pub use atlas::Atlas;
pub use facts::{BIT_ADDRESSABLE, Facts};
pub use handle::is_a_handle;
pub use handlers::{Handler, HandlerSet, Handlers, Source, handler_set, switch};
pub use stoppage::{Stoppage, wrong_pin};
pub use switchboard::{Filling, SLEEP_IS_FORBIDDEN, SLEEP_MODE, Switchboard};

use crate::program::{Location, Program};

/// One op of the user's code, as `Site::number` gives it.
pub type SiteNumber = u32;

pub fn site_number(function: usize, at: usize) -> SiteNumber {
    (function << 16 | at) as SiteNumber
}

/// The function's number and the op's, from which [`site_number`] made it.
pub fn site_parts(site: SiteNumber) -> (usize, usize) {
    (site as usize >> 16, site as usize & 0xFFFF)
}

pub fn location_of(program: &Program, site: SiteNumber) -> Option<Location> {
    let (function, at) = site_parts(site);
    program.functions.get(function)?.locations.get(at)?.clone()
}
