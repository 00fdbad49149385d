//! Drives core's ring and consumer tick by tick, against a producer's waits. `sizing` answers the
//! same kind of question for a UART's receive ring, and `sound` for a ring that plays samples.
//!
//! Instructions take no time here, and no interrupt lands inside an operation.

mod fields;
pub mod history;
mod model;
pub mod numbers;
pub(crate) mod plain_ring;
mod presets;
mod producer;
mod settings;
pub mod sizing;
pub mod sound;
mod summary;

pub use fields::{Field, FieldError};
pub use model::{Simulation, simulate};
pub use presets::{PRESETS, Preset};
pub(crate) use settings::MAX_TICKS;
pub use settings::{Policy, ProducerKind, Settings};
pub use summary::Summary;
