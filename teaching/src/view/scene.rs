use super::code::Sheet;
use super::invariants::invariants;
use super::narration::narrate;
use super::{memory, moves, picture, plain_words, registers, timeline};
use crate::course::Reveal;
use ringside_scene::Scene;
use ringside_stepper::{Layout, Run};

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
