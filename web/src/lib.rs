//! Ringside's page. It draws what the other crates compute, and holds no rule of the algorithm.
//!
//! It is built four times, from `bin/`: with the course, the lessons or the labs alone, and with every
//! page. `index.html` loads the one that its address needs.

#![cfg_attr(not(feature = "your-code"), allow(unused))]

mod browser;
mod comparison;
mod figures;
mod live_scene;
mod pages;
mod shell;
mod stage;
mod state;
#[cfg(not(target_arch = "wasm32"))]
pub mod still;
mod widgets;
mod words;

#[cfg(feature = "your-code")]
pub use pages::EVERY_PAGE;
pub use pages::{COURSE_ALONE, LABS_ALONE, LESSONS_ALONE};
pub use shell::start;
