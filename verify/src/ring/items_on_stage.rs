//! What only a ring's scenes have: numbered items that go in, wait and come out.

use super::start::Start;
use super::{Machine, Played, Ring, State};
use crate::explain::{Moment, Subject, View};
use crate::job::Role;
use crate::model::What;
use crate::program::Array;
use crate::run::is_item;
use ringside_scene::{Port, Scene, Slot, SlotState, Token, Travel};
use ringside_scheduler::device::Transmitter;
use ringside_scheduler::{Actor, Choice, Fault, Tag, item_colour};

const ITEMS_SHOWN: usize = 7;

pub struct Items {
    pub start: Start,
}

fn token(tag: Tag, is_wrong: bool) -> Token {
    match is_item(tag) {
        true => {
            Token { label: tag.to_string(), colour: item_colour(tag.number().into()), is_wrong }
        }
        false => Token { label: "?".into(), colour: [0x80; 3], is_wrong },
    }
}

/// The latest few tokens that `item` finds among the events.
fn latest(past: &[Played], item: impl Fn(&Played, What) -> Option<Token>) -> Vec<Token> {
    let events = past.iter().flat_map(|step| step.events.iter().map(move |event| (step, event)));
    let mut all: Vec<_> = events.filter_map(|(step, event)| item(step, event.what)).collect();
    all.split_off(all.len().saturating_sub(ITEMS_SHOWN))
}

/// The item that a step has moved into a slot, or out of one.
fn travel(step: &Played, array: &Array) -> Option<Travel> {
    step.events.iter().rev().find_map(|event| match event.what {
        What::Access { address, is_store, value, .. } if value.has_tags() => Some(Travel {
            actor: step.actor,
            is_inward: is_store,
            slot: array.index_of(address)?,
            byte: None,
            colour: token(value.tag(), false).colour,
        }),
        _ => None,
    })
}

impl Subject for Items {
    type Harness = Ring;

    fn harm(
        &self,
        machine: &mut Machine,
        start: &State,
        past: &[Played],
    ) -> Result<Option<Fault>, String> {
        machine.harm(start, past)
    }

    fn refitted(_: &mut Machine, _: &State, earlier: &[Choice]) -> Vec<Vec<Choice>> {
        earlier.iter().map(|&choice| vec![choice]).collect()
    }

    fn slots(&self, moment: &Moment<'_, Self>, array: &Array) -> (Vec<Slot>, u16) {
        let world = &moment.state().world;
        let ledger = &world.notes.ledger;
        let slot = |index: u32| {
            let start = array.start + u64::from(index * array.stride);
            let cells = (start..start + u64::from(array.stride))
                .filter_map(|address| moment.machine.layout().cell(address));
            let tags = cells.map(|cell| world.memory.get(cell).tag());
            let tag = tags.filter(|&tag| is_item(tag)).max();
            let is_owed = |tag: Tag| {
                (ledger.due(0)..ledger.offered(0)).contains(&tag) && !ledger.dropped.contains(&tag)
            };
            let state = match tag {
                Some(tag) if tag == ledger.offered(0) && tag >= ledger.due(0) => SlotState::Writing,
                Some(tag) if is_owed(tag) => SlotState::Published,
                _ => SlotState::Free,
            };
            let token = tag.map(|tag| token(tag, false));
            Slot {
                state,
                bytes: None,
                colour: token.as_ref().map(|token| token.colour),
                label: token.map(|token| token.label).unwrap_or_default(),
            }
        };
        ((0..array.count).map(slot).collect(), ledger.owed_count() as u16)
    }

    fn is_marked(&self, moment: &Moment<'_, Self>, address: u64) -> bool {
        moment.machine.layout().name(address).is_some_and(|named| {
            named.array.is_some() || moment.view.variables.iter().any(|(shown, _)| *shown == named)
        })
    }

    fn role_of(&self, view: &View, actor: Actor) -> &'static str {
        if actor == view.producer { "producer" } else { "consumer" }
    }

    fn buttons(&self, moment: &Moment<'_, Self>) -> Vec<(Choice, String)> {
        let role = moment.machine.role();
        let fire = match role {
            _ if !moment.state().handlers.is_empty() => "Continue the ISR",
            Role::Rx => "Receive a byte",
            _ => "Fire interrupt",
        };
        let finish = (role == Role::Tx).then_some((Transmitter::FINISHES, "Finish the byte"));
        let all = [(Choice::Main, "Step main"), (Choice::ISR, fire)].into_iter().chain(finish);
        all.map(|(choice, label)| (choice, label.into())).collect()
    }

    fn complete(&self, moment: &Moment<'_, Self>, scene: &mut Scene) {
        let (past, world) = (moment.past, &moment.state().world);
        if let Some(words) = self.start.in_words().filter(|_| past.is_empty()) {
            scene.sentence = format!("{} {words}", scene.sentence);
        }
        scene.went_in = latest(past, |_, what| match what {
            What::Accepted(tag) => Some(token(tag, false)),
            _ => None,
        });
        scene.came_out = latest(past, |step, what| match what {
            What::Delivered(cell) => Some(token(cell.tag(), step.stop.is_some())),
            _ => None,
        });
        let (picture, uart) = (&mut scene.picture, &world.chip.devices.transmitter);
        picture.offered = Some(token(world.notes.ledger.offered(0), false));
        picture.shown = scene.came_out.last().cloned();
        let in_a_ring = past.last().zip(moment.view.ring.as_ref());
        picture.travel = in_a_ring.and_then(|(last, ring)| travel(last, &ring.array));
        picture.port = (moment.machine.role() == Role::Tx).then(|| Port {
            data: uart.data.map(|tag| token(tag, false)),
            shifting: uart.shifting.map(|tag| token(tag, false)),
            interrupt_enabled: uart.interrupt_enabled,
        });
    }
}
