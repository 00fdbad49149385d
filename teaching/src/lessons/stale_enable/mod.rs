mod repair;

use super::{Group, Lesson, Level};
use ringside_stepper::{GOOD, Program, Setup, Side, source};

const REPAIR: Program = Program {
    offer: repair::offer,
    tick: repair::timer,
    source: Some(source!("stale_enable/repair")),
    ..GOOD
};

pub const LESSON: Lesson = Lesson {
    repair: Some(&REPAIR),
    roles: &[Side::Main],
    arrange: |setup| Setup { demands_full_rebuffers: true, ..setup.with_pacing() },
    ..Lesson::new(
        "stale-enable",
        Group::Pacing, Level::Hard,
        "Is every rebuffer complete?",
        "Nothing changes, but we ask more of the pacing.",
    )
};
