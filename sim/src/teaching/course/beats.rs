use super::Press::{DmaWrites, FinishByte, Fire, FireSecond, Put, StepIsr, StepMain};
use super::{Beat, Extra, Press, Reveal, colour};
use crate::interleaving::scheduler::Fault;
use crate::interleaving::stepper::{Outcome, Run, Setup, Side, Start};
use crate::teaching::{lessons, serial};

pub const CHAPTERS: [&str; 8] = [
    "The problem",
    "The lock",
    "A queue",
    "Why it needs no lock",
    "Keeping a steady pace",
    "Take it with you",
    "Serial ports",
    "More than one interrupt",
];

const STEPS: &[Press] = &[StepMain, Fire];
const CALLS: &[Press] = &[Put, Fire];

#[rustfmt::skip]
pub static BEATS: &[Beat] = &[
    beat(1, "share", "mmmi", Reveal::Ring).on(|| colour::setup(&colour::PLAIN)),
    beat(1, "torn", "mmi", Reveal::Code).on(|| colour::setup(&colour::PLAIN))
        .until(|run| matches!(run.fault(), Some(Fault::Torn(_)))),

    beat(2, "lock", "mmimmm", Reveal::Code).on(|| colour::setup(&colour::MASKED))
        .until(|run| has(run, Outcome::Deferred) && !run.machine().is_masked()),
    beat(2, "mutex", "mmi", Reveal::Code).on(|| colour::setup(&colour::MUTEX))
        .until(|run| run.fault() == Some(Fault::Hang)),
    beat(2, "ready", "mmmmmm", Reveal::Code).on(|| colour::setup(&colour::WAITING))
        .until(|run| has(run, Outcome::Full)),
    beat(2, "lost", "pppi", Reveal::Code).on(|| colour::setup(&colour::DROPPING)).with(CALLS),

    beat(3, "queue", "ppii", Reveal::Row).on(ring).with(CALLS)
        .until(|run| run.machine().ledger.delivered[0] >= 2),
    beat(3, "indices", "pi", Reveal::Indices).with(CALLS),
    beat(3, "wrap", "pp", Reveal::Ring).with(CALLS).until(|run| run.machine().ledger.accepted[0] >= 5),
    beat(3, "spare", "pp", Reveal::Spare).with(CALLS).until(|run| has(run, Outcome::Full)),

    beat(4, "empty", "i", Reveal::Code).on(ring),
    beat(4, "room", "mimi", Reveal::Code),
    beat(4, "first-byte", "mi", Reveal::Memory),
    beat(4, "second-byte", "mi", Reveal::Timeline),
    beat(4, "third-byte", "m?i", Reveal::Timeline),
    beat(4, "publish", "m?s", Reveal::Timeline).with(&[StepMain, StepIsr]),
    beat(4, "give-back", "sssss", Reveal::Timeline).with(&[StepMain, StepIsr]),
    beat(4, "rules", "", Reveal::Timeline).with(&[]),
    beat(4, "checker", "", Reveal::Timeline).with(&[]).and(Extra::Checker),

    beat(5, "reserve", "pipip?i", Reveal::Timeline).on(paced_ring).with(CALLS),
    beat(5, "start", "mmmp", Reveal::Timeline).with(&[StepMain, Put]),
    beat(5, "count", "ip", Reveal::Timeline).with(CALLS),
    beat(5, "late", "iii?i", Reveal::Timeline).with(CALLS),
    beat(5, "slower", "ippppii", Reveal::Timeline).with(CALLS),
    beat(5, "recap", "", Reveal::Timeline).with(&[]).and(Extra::Checker),

    beat(6, "sketch", "", Reveal::Code).on(ring).with(&[]).and(Extra::Sketch),

    beat(7, "wire", "ppf", Reveal::Ring).on(serial::polling).with(&[Put, FinishByte]),
    beat(7, "polling", "ppfp", Reveal::Code).with(&[Put, FinishByte]),
    beat(7, "data-register-empty", "pi", Reveal::Code).on(serial::transmitting).with(CALLS),
    beat(7, "runs-dry", "i", Reveal::Code).with(CALLS),
    beat(7, "priming", "pipp", Reveal::Code).with(CALLS),
    beat(7, "draining", "fififi", Reveal::Code).with(&[FinishByte, Fire])
        .until(|run| !run.machine().chip().devices.transmitter.interrupt_enabled),
    beat(7, "receiving", "iiii", Reveal::Code).on(serial::receiving).with(CALLS)
        .until(|run| run.past().iter().any(|step| matches!(step.outcome, Some(Outcome::Dropped(_))))),

    beat(8, "two-handlers", "ir", Reveal::Code).on(|| lesson("isr-to-isr")).with(&[Fire, FireSecond]),
    beat(8, "taking-turns", "ssrir", Reveal::Code).on(|| lesson("two-isrs-one-level")).with(&[StepIsr, Fire, FireSecond]),
    beat(8, "priorities", "ssripp", Reveal::Code).on(|| lesson("two-isrs-nested")).with(&[StepIsr, Fire, FireSecond, Put]),
    beat(8, "dma", "xxp", Reveal::Code).on(|| lesson("dma-circular")).with(&[DmaWrites, Put]),
    beat(8, "lapped", "xxxxp", Reveal::Code).on(|| lesson("dma-lapped")).with(&[DmaWrites, Put]),
    beat(8, "halves", "xxixxr", Reveal::Code).on(|| lesson("dma-halves")).with(&[DmaWrites, Fire, FireSecond]),
];

fn ring() -> Setup {
    Setup::plain(4, Side::Main)
}

fn lesson(id: &str) -> Setup {
    lessons::find(id).expect("the course's tests open every beat").setup(Side::Main)
}

/// With the first item gone, as chapter 4 left it.
fn paced_ring() -> Setup {
    Setup { start: Start { passed: 1, ..Start::RESET }, ..ring().with_pacing() }
}

fn has(run: &Run, outcome: Outcome) -> bool {
    run.past().iter().any(|step| step.outcome == Some(outcome))
}

const fn beat(chapter: u8, id: &'static str, script: &'static str, reveal: Reveal) -> Beat {
    Beat {
        id,
        chapter,
        setup: None,
        script,
        goal: None,
        buttons: STEPS,
        reveal,
        extra: Extra::None,
    }
}

impl Beat {
    const fn on(self, setup: fn() -> Setup) -> Self {
        Self { setup: Some(setup), ..self }
    }

    const fn until(self, goal: fn(&Run) -> bool) -> Self {
        Self { goal: Some(goal), ..self }
    }

    const fn with(self, buttons: &'static [Press]) -> Self {
        Self { buttons, ..self }
    }

    const fn and(self, extra: Extra) -> Self {
        Self { extra, ..self }
    }
}
