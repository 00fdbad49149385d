//! What a learner is shown of a run: the state of each slot, the rules that hold, and the sentence.

mod invariants;
mod narration;
mod registers;
mod slots;

pub use invariants::invariants;
pub use narration::{actor_name, describe, narrate};
pub use registers::{Ghost, Index, ghosts, registers};
pub use slots::{SlotState, resting_state, slot_states};
