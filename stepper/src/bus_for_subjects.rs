//! The accesses of the lessons that have a [`Subject`](super::Subject) of their own.

use super::{Access, Bus, Kind, Place};

impl Bus {
    #[track_caller]
    pub fn load_minutes(&self) -> u8 {
        self.load(Place::MINUTES)
    }

    #[track_caller]
    pub fn store_minutes(&self, value: u8) {
        self.store(Place::MINUTES, value);
    }

    #[track_caller]
    pub fn load_seconds(&self) -> u8 {
        self.load(Place::SECONDS)
    }

    #[track_caller]
    pub fn store_seconds(&self, value: u8) {
        self.store(Place::SECONDS, value);
    }

    #[track_caller]
    pub fn load_position(&self) -> u8 {
        self.load(Place::POSITION)
    }

    #[track_caller]
    pub fn store_position(&self, value: u8) {
        self.store(Place::POSITION, value);
    }

    #[track_caller]
    pub fn load_portb(&self) -> u8 {
        self.load(Place::PORTB)
    }

    #[track_caller]
    pub fn store_portb(&self, value: u8) {
        self.store(Place::PORTB, value);
    }

    #[track_caller]
    pub fn store_eimsk(&self, value: u8) {
        self.store(Place::EIMSK, value);
    }

    #[track_caller]
    pub fn go_to_sleep(&self) {
        self.access(Kind::Release, Place::SLEEP, Access::SLEEPS);
    }

    /// One access, since an AVR runs the instruction after `sei` before any interrupt.
    #[track_caller]
    pub fn enable_interrupts_and_sleep(&self) {
        self.access(Kind::Release, Place::SLEEP, Access::UNMASKS);
    }
}
