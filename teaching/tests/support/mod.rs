#![allow(dead_code, reason = "each test file uses only some of it")]

pub mod c;
pub mod independent;
