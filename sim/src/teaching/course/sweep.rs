//! Fires the interrupt in each gap of one call of main's, in turn.

use super::{Press, colour};
use crate::interleaving::scheduler::Choice;
use crate::interleaving::stepper::{Run, Setup, Side};
use crate::teaching::listing::{Language, Listing};

pub struct Sweep {
    /// The line of each of main's steps.
    pub lines: Vec<String>,
    /// Whether the interrupt does harm before each step, and after the last.
    pub harms: Vec<bool>,
}

impl Sweep {
    /// Chapter 1's shared colour, and then the ring.
    pub fn both(language: Language) -> [Self; 2] {
        [colour::setup(&colour::PLAIN), Setup::plain(4, Side::Main)]
            .map(|setup| Self::of(setup, language))
    }

    fn of(setup: Setup, language: Language) -> Self {
        let (mut call, listing) = (Run::new(setup), Listing::new(&setup));
        Press::Put.make(&mut call);
        let line = |(name, at): (&str, usize)| {
            Some(
                listing.blocks(language).iter().find(|block| block.name == name)?.lines[at]
                    .split("//")
                    .next()?
                    .trim()
                    .trim_end_matches(" {")
                    .to_owned(),
            )
        };
        let lines: Vec<_> = call
            .past()
            .iter()
            .filter_map(|step| line(listing.locate(step.accesses.first()?, language)?))
            .collect();
        let harms = |gap: usize| {
            let mut run = Run::new(setup);
            let _ = run.extend(
                &[&call.choices()[..gap], &[Choice::ISR], &call.choices()[gap..], &[Choice::ISR]]
                    .concat(),
            );
            run.fault().is_some()
        };
        Self { harms: (0..=lines.len()).map(harms).collect(), lines }
    }
}
