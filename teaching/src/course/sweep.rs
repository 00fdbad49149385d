//! Fires the interrupt in each gap of one call of main's, in turn.

use super::{Press, colour};
use ringside_scheduler::Choice;
use ringside_stepper::listing::{Language, Listing};
use ringside_stepper::{Run, Setup, Side, Step};
use std::rc::Rc;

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

    /// The statement that makes each step of one call of main's, on one line.
    pub fn lines(setup: Setup, language: Language) -> Vec<String> {
        let listing = Listing::new(&setup);
        let statement = |(name, at): (&str, usize)| {
            let block = listing.blocks(language).iter().find(|block| block.name == name)?;
            let code = |at: usize| block.lines[at].split("//").next().unwrap_or_default().trim();
            Some(match code(at) {
                test if test.ends_with('{') => format!("{test} {} }}", code(at + 1)),
                line => line.to_owned(),
            })
        };
        let line = |step: &Rc<Step>| statement(listing.locate(step.accesses.first()?, language)?);
        one_call(setup).past().iter().filter_map(line).collect()
    }

    fn of(setup: Setup, language: Language) -> Self {
        let (call, lines) = (one_call(setup), Self::lines(setup, language));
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

fn one_call(setup: Setup) -> Run {
    let mut call = Run::new(setup);
    Press::Put.make(&mut call);
    call
}
