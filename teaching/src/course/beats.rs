use super::Focus::{Everything, Filling, Gaps, Picture, Summary, Testing, Waiting};
use super::Press::{DmaWrites, FinishByte, Fire, FireSecond, Put, StepIsr, StepMain};
use super::{Beat, Extra, Focus, Press, Reveal, colour, exercise};
use crate::lessons;
use ringside_scheduler::{Actor, Fault};
use ringside_stepper::serial;
use ringside_stepper::{Outcome, Place, Run, Setup, Side, Start, Step};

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
const EVERY_CONTROL: &[Press] = &[StepMain, Put, Fire, StepIsr];
const CALLS: &[Press] = &[Put, Fire];

#[rustfmt::skip]
pub static BEATS: &[Beat] = &[
    beat(1, "opening", "", Reveal::Ring).on(ring).with(&[]).and(Extra::Opening),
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

    // An earlier release's chapter 4, for its links.
    beat(4, "challenge", "mmmimimimi", Reveal::Memory).on(ring).with(EVERY_CONTROL).until(has_tried_to_tear).showing(Everything).aside(),
    beat(4, "owners", "mmmmmmssssss", Reveal::Code).on(ring).with(EVERY_CONTROL).showing(Everything).aside()
        .until(|run| run.machine().ledger.delivered[0] >= 1 && run.machine().threads().all(|thread| thread.is_idle())),
    beat(4, "empty", "i", Reveal::Code).on(ring).aside(),
    beat(4, "room", "mimi", Reveal::Code).aside(),
    beat(4, "first-byte", "mi", Reveal::Memory).aside(),
    beat(4, "second-byte", "mi", Reveal::Timeline).aside(),
    beat(4, "third-byte", "m?i", Reveal::Timeline).showing(Everything).aside(),
    beat(4, "publish", "m?s", Reveal::Timeline).with(&[StepMain, StepIsr]).showing(Everything).aside(),
    beat(4, "give-back", "sssss", Reveal::Timeline).with(&[StepMain, StepIsr]).showing(Everything).aside(),
    beat(4, "rules", "", Reveal::Code).with(&[]).showing(Summary).aside(),

    beat(4, "territories", "pi", Reveal::Spare).on(ring).after("p").with(CALLS).showing(Picture).formerly("owners"),
    beat(4, "half-written", "mimi", Reveal::Code).after("mm").showing(Filling).formerly("challenge"),
    beat(4, "handover", "mm?i", Reveal::Code).showing(Filling).formerly("publish"),
    beat(4, "old-copy", "mmi", Reveal::Code).on(ring).after("pp").showing(Testing).formerly("give-back"),
    beat(4, "any-gap", "mmmssssssmmmi", Reveal::Code).on(ring).after("p").with(&[]).showing(Gaps).formerly("rules"),
    beat(4, "checker", "", Reveal::Timeline).on(ring).with(&[]).and(Extra::Sweep),
    beat(4, "tail-first", "mmi", Reveal::Code).on(|| lessons::publish_early::LESSON.setup(Side::Main)).after("pimm").showing(Filling).formerly("rules"),
    beat(4, "two-writers", "iimi", Reveal::Code).on(|| lessons::drop_oldest::LESSON.setup(Side::Main)).after("pppmm").showing(Testing).formerly("rules"),
    beat(4, "two-bytes", "mii", Reveal::Code).on(|| lessons::wide_index::LESSON.setup(Side::Main)).after("mmmmmmm").showing(Filling).formerly("rules"),
    beat(4, "volatile", "pipii", Reveal::Code).on(|| lessons::cached_index::LESSON.setup(Side::Main)).after("ppp").with(CALLS).showing(Waiting).formerly("rules"),
    beat(4, "four-rules", "", Reveal::Code).on(ring).after("ppmmimm").with(&[]).showing(Summary).formerly("rules"),

    beat(5, "two-leds", "", Reveal::Spare).on(paced_ring).with(&[]).and(Extra::TwoLeds),
    beat(5, "reserve", "pipip?i", Reveal::Timeline).on(paced_ring).with(CALLS).briefly(Reveal::Spare, &["enabled"]),
    beat(5, "start", "mmmp", Reveal::Timeline).with(&[StepMain, Put]).briefly(Reveal::Spare, &["enabled"]),
    beat(5, "count", "ip", Reveal::Timeline).with(CALLS).briefly(Reveal::Spare, &["enabled", "consume_every"]),
    beat(5, "late", "iii?i", Reveal::Timeline).with(CALLS).briefly(Reveal::Spare, &["enabled", "consume_every"]),
    beat(5, "slower", "ippppii", Reveal::Timeline).with(CALLS).briefly(Reveal::Spare, &["enabled", "consume_every", "cycle"]),
    beat(5, "recap", "", Reveal::Timeline).with(&[]).and(Extra::Checker),

    beat(6, "sketch", "", Reveal::Code).on(ring).with(&[]).and(Extra::Sketch),
    beat(6, "order", "", Reveal::Code).on(|| exercise::of_bytes(Side::Main)).with(&[]).and(Extra::Order),
    beat(6, "wrong-index", "", Reveal::Code).on(|| exercise::of_bytes(Side::Main)).with(&[]).and(Extra::Spot).formerly("spot"),
    beat(6, "read-early", "", Reveal::Code).on(|| exercise::of_bytes(Side::Isr)).with(&[]).and(Extra::Spot).formerly("spot"),
    beat(6, "rewound", "", Reveal::Code).on(|| exercise::of_bytes(Side::Isr)).with(&[]).and(Extra::Spot).formerly("spot"),
    beat(6, "closing", "", Reveal::Code).on(ring).after("ppmmimm").with(&[]).showing(Summary).formerly("spot"),

    beat(7, "wire", "ppf", Reveal::Ring).on(serial::polling).with(&[Put, FinishByte]),
    beat(7, "polling", "ppfp", Reveal::Code).with(&[Put, FinishByte]),
    beat(7, "data-register-empty", "pi", Reveal::Code).on(serial::transmitting).with(CALLS),
    beat(7, "runs-dry", "i", Reveal::Code).with(CALLS),
    beat(7, "priming", "pipp", Reveal::Code).with(CALLS),
    beat(7, "draining", "fififi", Reveal::Code).with(&[FinishByte, Fire])
        .until(|run| !run.machine().chip().devices.transmitter.interrupt_enabled),
    beat(7, "receiving", "iiii", Reveal::Code).on(serial::receiving).with(CALLS)
        .until(|run| run.past().iter().any(|step| matches!(step.outcome, Some(Outcome::Dropped(_))))),

    beat(8, "two-handlers", "ir", Reveal::Code).on(|| lessons::isr_to_isr::LESSON.setup(Side::Main)).with(&[Fire, FireSecond]),
    beat(8, "taking-turns", "ssriR", Reveal::Code).on(|| lessons::two_isrs_one_level::LESSON.setup(Side::Main)).with(&[StepIsr, Fire, FireSecond]),
    beat(8, "priorities", "ssripp", Reveal::Code).on(|| lessons::two_isrs_nested::LESSON.setup(Side::Main)).with(&[StepIsr, Fire, FireSecond, Put]),
    beat(8, "dma", "xxp", Reveal::Code).on(|| lessons::dma_circular::LESSON.setup(Side::Main)).with(&[DmaWrites, Put]),
    beat(8, "lapped", "xxxxp", Reveal::Code).on(|| lessons::dma_lapped::LESSON.setup(Side::Main)).with(&[DmaWrites, Put]),
    beat(8, "halves", "xxixxr", Reveal::Code).on(|| lessons::dma_halves::LESSON.setup(Side::Main)).with(&[DmaWrites, Fire, FireSecond]),
];

fn ring() -> Setup {
    Setup::plain(4, Side::Main)
}

/// The interrupt has come twice while a colour was half written, and then a whole one has come out.
fn has_tried_to_tear(run: &Run) -> bool {
    let is_half_written = |step: &Step| {
        step.accesses.iter().any(|access| {
            access.kind.is_store() && matches!(access.place, Place::Slot { byte: 0 | 1, .. })
        })
    };
    let tries = run
        .past()
        .windows(2)
        .filter(|pair| is_half_written(&pair[0]) && pair[1].actor == Actor::ISR)
        .count();
    tries >= 2 && run.machine().ledger.delivered[0] >= 1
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
        prelude: "",
        script,
        goal: None,
        buttons: STEPS,
        reveal,
        brief: reveal,
        variables: &[],
        extra: Extra::None,
        is_aside: false,
        formerly: None,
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

    const fn briefly(self, brief: Reveal, variables: &'static [&'static str]) -> Self {
        Self { brief, variables, ..self }
    }

    const fn after(self, prelude: &'static str) -> Self {
        Self { prelude, ..self }
    }

    const fn showing(self, focus: Focus) -> Self {
        self.and(Extra::Territories(focus))
    }

    const fn formerly(self, id: &'static str) -> Self {
        Self { formerly: Some(id), ..self }
    }

    const fn aside(self) -> Self {
        Self { is_aside: true, ..self }
    }

    const fn and(self, extra: Extra) -> Self {
        Self { extra, ..self }
    }
}
