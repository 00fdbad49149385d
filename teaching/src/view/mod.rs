//! Describes a run of the stepper as a [`Scene`](ringside_scene::Scene).

mod badges;
mod cast_words;
mod code;
mod counter;
mod invariants;
mod memory;
mod moves;
mod naming;
mod narration;
mod phrases;
mod picture;
mod plain_words;
mod registers;
mod scene;
mod serial_words;
mod slots;
mod subject;
mod territories;
mod territory_words;
mod timeline;
mod touch;

pub use code::Sheet;
pub use invariants::invariants;
pub use moves::moves;
pub use naming::Naming;
pub use narration::narrate;
pub use registers::ghosts;
pub use scene::scene;
pub use slots::slot_states;
pub use territories::{WAIT_AS_COMPILED, WAIT_AS_WRITTEN, territory_scene};
