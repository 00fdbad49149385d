#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(all(target_arch = "avr", target_feature = "mul"), feature(asm_experimental_arch))]

mod cell;
mod codegen;
pub mod demo;
pub mod pacing;
pub mod queue;
mod ring;
pub mod trace;

pub use ring::{Consumer, Producer, Ring};
