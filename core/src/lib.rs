#![doc = include_str!("../README.md")]
#![no_std]

mod cell;
pub mod demo;
pub mod pacing;
pub mod queue;
mod ring;
pub mod trace;

pub use ring::{Consumer, Producer, Ring};
