//! A moment of the live scene, as the start of a run in the playground.
//!
//! Its key is `from`. The value is `head`, the items waiting, `enabled`, `consume_every`, the modifier and
//! `cycle`, with dots between.

use super::links::{VERSION_3, query_of_version};
use super::route::{Page, Query, href};
use ringside_stepper::{Bound, Setup, Start};
use ringside_timing::history::Sample;

/// The checker follows this many more underruns, as it does from reset.
const UNDERRUNS_FOLLOWED: u8 = 2;

fn start_of([head, waiting, enabled, consume_every, modifier, cycle]: [u8; 6]) -> Start {
    let mut start = Start::RESET;
    (start.passed, start.waiting) = (head.into(), waiting.into());
    (start.enabled, start.modifier) = (enabled != 0, modifier);
    (start.pacer.consume_every, start.pacer.cycle) = (consume_every, cycle);
    start
}

pub(super) fn query_from(Start { passed, waiting, enabled, modifier, pacer, .. }: Start) -> Query {
    let (enabled, every, cycle) = (u8::from(enabled), pacer.consume_every, pacer.cycle);
    let mut query = query_of_version(VERSION_3);
    query.add("from", format!("{passed}.{waiting}.{enabled}.{every}.{modifier}.{cycle}"));
    query
}

pub(super) fn starting_from(mut setup: Setup, text: &str) -> Option<Setup> {
    let numbers: Vec<u8> =
        text.split('.').map(|number| number.parse().ok()).collect::<Option<_>>()?;
    setup.start = start_of(numbers.try_into().ok()?);
    if setup.paced {
        setup.bound =
            Bound::Interval(setup.start.pacer.consume_every.saturating_add(UNDERRUNS_FOLLOWED));
    }
    (setup.start.passed.max(setup.start.waiting) < setup.slots).then_some(setup)
}

/// Opens the playground on the ring of this sample.
pub fn single_steps_href(sample: &Sample, is_paced: bool) -> String {
    let Sample { head, fill, capacity, consume_every, modifier, cycle, .. } = *sample;
    let enabled = u8::from(is_paced && sample.is_playing());
    let mut query =
        query_from(start_of([head & capacity, fill, enabled, consume_every, modifier, cycle]));
    query.add("slots", sample.slots());
    query.add("pacing", if is_paced { "on" } else { "off" });
    href(Page::Playground, &query)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::state::links::{LinkReader, playground_query};
    use crate::state::route::Route;
    use ringside_timing::{Settings, simulate};

    #[test]
    fn a_moment_of_the_lab_opens_in_the_playground_with_the_same_ring() {
        let run = simulate(&Settings { slots: 256, ..Settings::default() });
        for sample in run.samples.iter().step_by(701) {
            let query = Route::parse(&single_steps_href(sample, true)).query;
            let mut link = LinkReader::new(&query);
            let (steps, naming) = link.playground();
            let machine = steps.machine();
            assert_eq!(
                (link.problem, machine.memory.head, machine.length(), machine.pacer.consume_every),
                (None, sample.head.into(), sample.fill.into(), sample.consume_every)
            );
            assert_eq!(LinkReader::new(&playground_query(&steps, naming)).playground().0, steps);
        }
        let beyond_the_ring = Query::parse("v=3&from=4.0.0.1.0.0&slots=4");
        let mut link = LinkReader::new(&beyond_the_ring);
        assert!(link.playground().0.setup().start == Start::RESET && link.problem.is_some());
    }
}
