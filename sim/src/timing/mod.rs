//! Drives core's ring and consumer tick by tick, against a producer's waits.
//!
//! Instructions take no time here, and no interrupt lands inside an operation.

mod fields;
mod model;
mod presets;
mod producer;
mod settings;
mod summary;

pub use fields::{Field, FieldError};
pub use model::{Simulation, simulate};
pub use presets::{PRESETS, Preset};
pub(crate) use settings::MAX_TICKS;
pub use settings::{Policy, ProducerKind, Settings};
pub use summary::Summary;
