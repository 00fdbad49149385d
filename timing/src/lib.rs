//! Drives core's ring and consumer tick by tick, against a producer's waits. `sizing` answers the
//! same kind of question for a UART's receive ring, and `sound` for a ring that plays samples.
//!
//! Instructions take no time here, and no interrupt lands inside an operation.
#![forbid(unsafe_code)]

mod fields;
mod gesture;
mod goals;
pub mod history;
mod live;
mod model;
pub mod numbers;
pub mod plain_ring;
mod presets;
mod producer;
mod settings;
mod simulation;
pub mod sizing;
pub mod sound;
mod summary;

pub use fields::{Field, FieldError};
pub use gesture::Gesture;
pub use goals::{Goal, Goals};
pub use live::LiveRun;
pub use model::{Model, Ticked};
pub use presets::{PRESETS, Preset};
pub use settings::{Hand, MAX_TICKS, Policy, ProducerKind, Settings};
pub use simulation::{Simulation, simulate};
pub use summary::Summary;
