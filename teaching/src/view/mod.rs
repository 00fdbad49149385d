//! Describes a run of the stepper as a [`Scene`].

mod badges;
mod cast_words;
mod code;
mod counter;
mod invariants;
mod memory;
mod moves;
mod naming;
mod narration;
mod picture;
mod plain_words;
mod registers;
mod serial_words;
mod slots;
mod subject;
mod territories;
mod territory_words;
mod timeline;

pub use code::Sheet;
pub use invariants::invariants;
pub use moves::moves;
pub use naming::Naming;
pub use narration::narrate;
pub use registers::ghosts;
pub use slots::slot_states;
pub use territories::{WAIT_AS_COMPILED, WAIT_AS_WRITTEN, territory_scene};

use crate::course::Reveal;
use ringside_scene::Scene;
use ringside_scheduler::Actor;
use ringside_stepper::{Layout, Place, Run};

pub fn scene(run: &Run, sheet: &Sheet, reveal: Reveal) -> Scene {
    let naming = sheet.naming;
    let fault = run.fault();
    let (went_in, came_out) = memory::flow(run);
    let copies = registers::registers(run.machine());
    let sentence = match reveal < Reveal::Code
        && run.setup().program.layout != Layout::Single
        && run.setup().program.cast.is_none()
    {
        true => plain_words::of_queue(run, reveal),
        false => narrate(run),
    };
    Scene {
        picture: picture::picture(run, fault.clone(), naming, reveal),
        variables: memory::variables(run, naming),
        memory: memory::slots(run),
        went_in,
        came_out,
        code: sheet.code(run),
        timeline: timeline::timeline(run, naming),
        actor: run.past().last().map(|step| step.actor),
        sentence: naming.apply(&sentence),
        has_fault: fault.is_some(),
        copies: copies
            .iter()
            .map(|(name, value)| naming.apply(&format!("{name} {value}")))
            .collect(),
        rules: invariants(run)
            .into_iter()
            .filter(|_| run.setup().program.layout != Layout::Single)
            .map(|(rule, holds)| (rule.to_owned(), holds))
            .collect(),
        moves: moves::moves(run.machine()),
    }
}

/// Whoever touched such a place in the latest step.
fn toucher(run: &Run, is_place: impl Fn(Place) -> bool) -> Option<Actor> {
    let step = run.past().last()?;
    step.accesses.iter().any(|access| is_place(access.place)).then_some(step.actor)
}
