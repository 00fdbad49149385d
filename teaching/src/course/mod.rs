//! The course: chapters of short beats. A beat names a set-up and some presses, and what then
//! happens is left to the stepper. The page holds the text.

mod beat;
mod beats;
mod colour;
pub mod exercise;
mod position;
mod sweep;

pub use beat::{Beat, Extra, Focus, Prediction, Press, Reveal};
pub use beats::{BEATS, CHAPTERS};
pub use position::{Miss, Position};
pub use sweep::Sweep;
