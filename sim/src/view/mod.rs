//! What a learner is shown of a run: the state of each slot, the rules that hold, and the sentence.

mod invariants;
mod narration;
mod registers;
mod slots;

pub use invariants::invariants;
pub use narration::{actor_name, describe, narrate, place_name};
pub use registers::{Ghost, Index, ghosts, registers};
pub use slots::{SlotState, resting_state, slot_states};

/// An item's three bytes.
pub const BYTE_NAMES: [&str; 3] = ["r", "g", "b"];
