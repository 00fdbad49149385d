//! Lessons in which main and one ISR share a [`Subject`](ringside_stepper::Subject), and no ring.

use super::lesson::Lesson;
use ringside_stepper::{Bound, Program, Setup};

pub(super) struct Programs {
    pub ring: Program,
    pub repair: Program,
}

/// Makes [`Programs`] from the caller's modules `ring` and `repair`, which have the same two functions.
/// Each context gives its `Duty`, its function and its note. A `const fn` could not make a `&'static Cast`.
macro_rules! programs {
    (folder: $folder:literal, $($cast:tt)*) => {
        $crate::lessons::subject::Programs {
            ring: programs!(ring in $folder, $($cast)*),
            repair: programs!(repair in $folder, $($cast)*),
        }
    };
    (
        $module:ident in $folder:literal,
        main: ($main_duty:ident, $main:ident, $main_note:literal),
        isr: ($isr_duty:ident, $isr:ident, $isr_note:literal),
        subject: $subject:expr,
    ) => {{
        use ringside_stepper::{Cast, Duty, GOOD, Layout, Part, Program, source};
        Program {
            source: Some(source!(concat!($folder, "/", stringify!($module)))),
            cast: Some(&Cast {
                parts: &[
                    Part::main(stringify!($main), Duty::$main_duty($module::$main)).noted($main_note),
                    Part::isr(stringify!($isr), Duty::$isr_duty($module::$isr)).noted($isr_note),
                ],
                subject: Some(&$subject),
                ..Cast::USUAL
            }),
            layout: Layout::Single,
            ..GOOD
        }
    }};
}
pub(super) use programs;

impl Lesson {
    pub(super) const fn with_subject(self, programs: &'static Programs) -> Self {
        Self {
            slots: 1,
            arrange: |setup| Setup { bound: Bound::Items(20), ..setup },
            ..self.with_cast(&programs.ring, Some(&programs.repair))
        }
    }
}
