//! Tries the candidate bodies with no interrupt, to see which make a queue.

use super::bodies::{FLUSH, GET, PUT, Picks, Ways};
use super::glue::WAY;
use super::subject::Subject;
use super::vocabulary::{FILL, ROOM, SPECIAL, has_word};
use crate::board::Board;
use crate::job::{Deadline, Role};
use crate::program::Program;
use crate::report::Refusal;
use crate::ring::{Machine, Put, Ring, State, roles};
use crate::run::{Cause, Stop};
use ringside_scheduler::{Fault, Tag};
use std::rc::Rc;

pub struct Bench<'a> {
    /// Compiled with every way in it.
    pub program: Rc<Program>,
    pub board: Board,
    pub asked: Option<Role>,
    pub deadline: Deadline,
    pub ways: &'a Ways,
    pub obstacle: &'a mut Option<Refusal>,
}

impl Bench<'_> {
    fn roles(&self) -> Vec<Role> {
        roles(self.asked, self.board, |symbol| match symbol {
            "ringside_put" | "ringside_get" => {
                !self.ways.0[usize::from(symbol == "ringside_get")].is_empty()
            }
            vector => self.program.defined(vector).is_some(),
        })
    }

    fn machine(&mut self, role: Role, picks: Picks) -> Option<(Machine, State)> {
        // With main producing, a flush can be tried too.
        let role = if role == Role::Isr { Role::Main } else { role };
        let made = Ring::machine(self.program.clone(), self.board, role, true, Some(|_| 0));
        let (mut machine, mut reset) =
            made.map_err(|stop| self.obstacle.get_or_insert(stop.into())).ok()?;
        let way = machine.layout().objects.iter().position(|object| object.name == WAY)?;
        let bytes = picks.iter().rev().fold(0, |all, pick| all << 8 | pick.unwrap_or(0) as u64);
        reset.world.memory.write(machine.layout().cells_of(way), bytes.into());
        machine.use_real_values();
        machine.harness.deadline = Some(self.deadline);
        Some((machine, reset))
    }

    /// The machine, measured, if the ring works.
    fn working(&mut self, role: Role, picks: Picks) -> Option<(Machine, State)> {
        let (mut machine, reset) = self.machine(role, picks)?;
        // Most wrong guesses fail at once, and are not worth measuring.
        let mut first = reset.clone();
        let is_promising = machine.passes(&mut first)
            || machine.fill(&mut reset.clone(), 1).is_err_and(|stop| stop.is_refusal())
            || machine.drain(&mut first, 1).is_err_and(|stop| stop.is_refusal());
        match is_promising.then(|| machine.measure(&reset))? {
            Ok(()) => machine.keeps_working(&reset).then_some((machine, reset)),
            Err(misbehaviour) => {
                // A wrong guess is refused for its first item, and that is no news.
                misbehaviour
                    .stop
                    .filter(|stop| stop.location.is_some())
                    .map(|stop| self.obstacle.get_or_insert((*stop).into()));
                None
            }
        }
    }

    /// The first of each call's ways with which the ring works, for every role that will be checked.
    pub fn choose(&mut self) -> Option<Picks> {
        let each = |call: usize| (0..self.ways.0[call].len()).map(Some);
        let mut chosen = [None; 3];
        for role in self.roles() {
            match role {
                Role::Tx => {
                    chosen[PUT] =
                        each(PUT).find(|&put| self.working(role, [put, None, None]).is_some())?
                }
                Role::Rx => {
                    chosen[GET] =
                        each(GET).find(|&get| self.working(role, [None, get, None]).is_some())?
                }
                _ if chosen[PUT].is_some() => {}
                _ => {
                    chosen = each(PUT)
                        .flat_map(|put| each(GET).map(move |get| [put, get, None]))
                        .find(|&picks| self.working(role, picks).is_some())?
                }
            }
            if role.main_produces() {
                let mut waits = |flush| {
                    self.working(role, [chosen[PUT], chosen[GET], flush])
                        .is_some_and(|(mut machine, reset)| machine.flush_waits(&reset))
                };
                chosen[FLUSH] = each(FLUSH).find(|&flush| waits(flush)).flatten();
            }
        }
        Some(chosen)
    }

    /// The same with each other function that also puts or gets, and which of the two calls that is.
    pub fn other_ways(&mut self, chosen: Picks) -> Vec<(Picks, usize)> {
        let (mut found, ways) = (Vec::<(Picks, usize)>::new(), self.ways);
        for role in self
            .roles()
            .into_iter()
            .filter(|&role| role != Role::Isr || self.asked.is_some())
            .collect::<Vec<_>>()
        {
            for call in [PUT, GET].into_iter().filter(|&call| role != [Role::Rx, Role::Tx][call]) {
                let mut covered: Vec<_> =
                    chosen[call].map(|way| ways.0[call][way].number).into_iter().collect();
                for (way, body) in ways.0[call]
                    .iter()
                    .enumerate()
                    .filter(|own| own.1.is_named && !has_word(&own.1.operation, SPECIAL))
                {
                    let mut picks = chosen;
                    picks[call] = Some(way);
                    if !covered.contains(&body.number) && self.working(role, picks).is_some() {
                        covered.push(body.number);
                        found.push((picks, call));
                    }
                }
            }
        }
        found
    }

    /// Whether a full ring refuses or waits, so that part of a block is never thrown away by design.
    pub fn keeps_everything(&mut self, chosen: Picks) -> bool {
        self.working(Role::Main, chosen)
            .is_some_and(|(machine, _)| !machine.harness.design.loses_items())
    }

    /// Where nothing works: the picks that come nearest, if they plainly are a queue's, with a score.
    pub fn most_like_a_queue(&mut self, subject: &Subject) -> Option<(usize, Picks)> {
        let role = *self.roles().first()?;
        let named = |call: usize| -> Vec<_> {
            let own = (0..self.ways.0[call].len())
                .filter(|&way| self.ways.0[call][way].is_named)
                .map(Some);
            if role == [Role::Rx, Role::Tx][call] { vec![None] } else { own.collect() }
        };
        let pairs: Vec<_> = named(PUT)
            .into_iter()
            .flat_map(|put| named(GET).into_iter().map(move |get| [put, get, None]))
            .collect();
        let scored = pairs
            .into_iter()
            .rev()
            .filter_map(|picks| Some((self.likeness(role, picks, subject)?, picks)));
        scored.max_by_key(|own| own.0)
    }

    fn likeness(&mut self, role: Role, picks: Picks, subject: &Subject) -> Option<usize> {
        const MOST_PASSED: usize = 600;
        let (mut machine, reset) = self.machine(role, picks)?;
        let is_never_set = |stop: &Stop| matches!(stop.cause, Cause::Fault(Fault::Misread(_)));
        let mut state = reset.clone();
        match machine.drain(&mut state, 1).and_then(|out| Ok((out, machine.fill(&mut state, 1)?))) {
            Err(stop) if is_never_set(&stop) => return Some(0),
            Ok((out, Put::Accepted)) if out.is_empty() => {}
            _ => return None,
        }
        let _ = machine.fill(&mut state, 1);
        let out = machine.drain(&mut state, 2).ok()?;
        let is_a_stack =
            matches!(out[..], [first, second] if first.tag() == Tag(2) && second.tag() == Tag(1));
        let mut state = reset.clone();
        let passed = (0..MOST_PASSED).take_while(|_| machine.passes(&mut state)).count();
        // A caller may be meant to ask whether there is room, in a way that was not guessed.
        let can_refuse = picks[PUT].is_none_or(|put| {
            self.ways.0[PUT][put].statements.iter().any(|line| line.contains("return false"))
        });
        let has_a_count = subject
            .operations
            .iter()
            .any(|own| has_word(&own.name, FILL) || has_word(&own.name, ROOM));
        let is_the_guess_at_fault = passed == MOST_PASSED && !can_refuse && has_a_count
            || subject.has_made_up_arguments && passed < 2;
        (!out.is_empty() && !is_a_stack && !is_the_guess_at_fault)
            .then_some(2 * passed + usize::from(can_refuse))
    }
}
