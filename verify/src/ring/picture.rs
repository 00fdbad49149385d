//! The user's ring, indices and variables as the stage draws them.

use super::start::Start;
use super::{Machine, Played, State};
use crate::explain::{Panes, Staging, badges, moves, shown, tell, timeline, value_in};
use crate::job::Role;
use crate::model::{Event, What};
use crate::program::{Array, Named};
use crate::run::is_item;
use crate::source::Tree;
use ringside_scene::{
    Centre, Figure, Picture, Pointer, Port, Ring, Scene, Slot, SlotState, Token, Travel, Variable,
};
use ringside_scheduler::device::Transmitter;
use ringside_scheduler::{Actor, Choice, Fault, Tag, item_colour};

const MOST_VARIABLES: usize = 12;
const MOST_SLOTS: u32 = 1_024;
const ITEMS_SHOWN: usize = 7;
const CAST: [Actor; 2] = [Actor::Main, Actor::ISR];

pub struct RingStage {
    machine: Machine,
    start: Start,
    state: State,
    array: Option<Array>,
    /// The producer's index and the consumer's, where they can be told.
    indices: [Option<Named>; 2],
    /// Whether each of those names a slot, and does not run on past the last as a counter does.
    are_slot_numbers: bool,
    variables: Vec<Named>,
    panes: Panes,
}

fn token(tag: Tag, is_wrong: bool) -> Token {
    match is_item(tag) {
        true => {
            Token { label: tag.to_string(), colour: item_colour(tag.number().into()), is_wrong }
        }
        false => Token { label: "?".into(), colour: [0x80; 3], is_wrong },
    }
}

fn touches(event: &Event, named: &Named, only_stores: bool) -> bool {
    event.access().is_some_and(|(address, is_store)| {
        named.addresses.contains(&address) && (is_store || !only_stores)
    })
}

impl Machine {
    /// What one whole put and one whole take do.
    pub(super) fn sample_calls(&mut self, reset: &State) -> [Vec<Event>; 2] {
        let mut state = reset.clone();
        [true, false].map(|produces| {
            self.log = Some(Vec::new());
            let _ = if produces {
                self.fill(&mut state, 1).map(drop)
            } else {
                self.drain(&mut state, 1).map(drop)
            };
            self.log.take().unwrap_or_default()
        })
    }
}

impl RingStage {
    pub fn new(
        mut machine: Machine,
        reset: &State,
        start: Start,
        state: State,
        schedule: &[Choice],
        tree: &Tree,
    ) -> Self {
        let calls = machine.sample_calls(reset);
        let slot = |event: &Event| match event.what {
            What::Access { address, is_store: true, value, .. } if value.has_tags() => {
                machine.layout().name(address)?.array
            }
            _ => None,
        };
        let array = calls[0]
            .iter()
            .filter_map(slot)
            .max_by_key(|array| array.count)
            .filter(|array| (2..=MOST_SLOTS).contains(&array.count));
        let mut variables = Vec::<Named>::new();
        let in_state =
            (0..machine.layout().cells()).filter(|&cell| machine.setting.sharing.is_in_state(cell));
        for named in
            in_state.filter_map(|cell| machine.layout().name(machine.layout().address_of(cell)))
        {
            let is_new = variables.len() < MOST_VARIABLES && !variables.contains(&named);
            variables.extend(
                (is_new && (named.array.is_none() || named.array != array)).then_some(named),
            );
        }
        let stores = |side: usize, named: &Named| {
            calls[side].iter().any(|event| touches(event, named, true))
        };
        let indices = [0, 1].map(|side| {
            variables.iter().find(|named| stores(side, named) && !stores(1 - side, named)).cloned()
        });
        let (mut lapped, count) = (reset.clone(), array.as_ref().map_or(0, |array| array.count));
        (0..=count).for_each(|_| _ = machine.passes(&mut lapped));
        let are_slot_numbers =
            indices.iter().flatten().all(|index| value_in(&machine, index, &lapped).bits <= 1);

        let main_produces = machine.role().main_produces();
        let mut ran: Vec<_> = calls
            .into_iter()
            .zip([main_produces, !main_produces])
            .map(|(events, is_mains)| (CAST[usize::from(!is_mains)], events))
            .collect();
        let played = machine.play(&state, schedule);
        ran.sort_by_key(|own| own.0);
        let panes = Panes::new(tree, &machine.program, ran, &played);
        Self { machine, start, state, array, indices, are_slot_numbers, variables, panes }
    }

    /// The producer, and then the consumer.
    fn sides(&self) -> [Actor; 2] {
        if self.machine.role().main_produces() { CAST } else { [Actor::ISR, Actor::Main] }
    }

    fn picture(
        &self,
        state: &State,
        last: Option<&Played>,
        harm: Option<&Fault>,
        shown: Option<Token>,
    ) -> Picture {
        let travel = last.and_then(|last| {
            last.events.iter().rev().find_map(|event| match event.what {
                What::Access { address, is_store, value, .. } if value.has_tags() => {
                    let (slot, colour) =
                        (self.array.as_ref()?.index_of(address)?, token(value.tag(), false).colour);
                    Some(Travel {
                        actor: last.actor,
                        is_inward: is_store,
                        slot,
                        byte: None,
                        colour,
                    })
                }
                _ => None,
            })
        });
        let uart = &state.world.chip.devices.transmitter;
        let [data, shifting] =
            [uart.data, uart.shifting].map(|held| held.map(|tag| token(tag, false)));
        let [producer, consumer] = self.sides();
        Picture {
            figure: self
                .array
                .as_ref()
                .map_or(Figure::None, |array| Figure::Ring(self.ring(array, state, harm))),
            producer,
            consumer,
            badges: badges(&self.machine, &CAST, state, last.map(|last| last.actor)),
            offered: Some(token(state.world.notes.ledger.offered(0), false)),
            shown,
            travel,
            port: (self.machine.role() == Role::Tx).then_some(Port {
                data,
                shifting,
                interrupt_enabled: uart.interrupt_enabled,
            }),
        }
    }

    fn ring(&self, array: &Array, state: &State, harm: Option<&Fault>) -> Ring {
        let ledger = &state.world.notes.ledger;
        let slot = |index: u32| {
            let start = array.start + u64::from(index * array.stride);
            let cells = (start..start + u64::from(array.stride))
                .filter_map(|address| self.machine.layout().cell(address));
            let tag = cells
                .map(|cell| state.world.memory.get(cell).tag())
                .filter(|&tag| is_item(tag))
                .max();
            let state = match tag {
                Some(tag) if tag == ledger.offered(0) && tag >= ledger.due(0) => SlotState::Writing,
                Some(tag)
                    if (ledger.due(0)..ledger.offered(0)).contains(&tag)
                        && !ledger.dropped.contains(&tag) =>
                {
                    SlotState::Published
                }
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
        let pointer = |(index, owner): (&Option<Named>, Actor)| {
            let named = index.as_ref()?;
            let value = value_in(&self.machine, named, state).bits;
            let slot = if named.is_pointer {
                value.checked_sub(array.start)? / u64::from(array.stride.max(1))
            } else {
                value
            };
            let is_past_the_end =
                slot >= array.count.into() && (named.is_pointer || self.are_slot_numbers);
            let number = u16::try_from(slot).unwrap_or((slot % u64::from(array.count)) as u16);
            Some(Pointer {
                is_past_the_end,
                ..Pointer::new(&named.name, number, owner == self.sides()[0], owner)
            })
        };
        let pointers = self.indices.iter().zip(self.sides()).filter_map(pointer).collect();
        let mut ring = Ring::new(
            &array.name,
            (0..array.count).map(slot).collect(),
            pointers,
            ledger.owed_count() as u16,
        );
        if let Some(fault) = harm {
            ring.centre = Centre::of_fault(fault);
        }
        ring
    }

    fn variable(&self, named: &Named, state: &State, last: Option<&Played>) -> Variable {
        Variable {
            name: named.name.clone(),
            value: shown(&self.machine, named, value_in(&self.machine, named, state)),
            owner: self
                .indices
                .iter()
                .position(|index| index.as_ref() == Some(named))
                .map(|side| self.sides()[side]),
            touched_by: last
                .filter(|last| last.events.iter().any(|event| touches(event, named, false)))
                .map(|last| last.actor),
        }
    }

    fn buttons(&self, state: &State) -> Vec<(Choice, String)> {
        let fire = match self.machine.role() {
            _ if !state.handlers.is_empty() => "Continue the ISR",
            Role::Rx => "Receive a byte",
            _ => "Fire interrupt",
        };
        let finish =
            (self.machine.role() == Role::Tx).then_some((Transmitter::FINISHES, "Finish the byte"));
        [(Choice::Main, "Step main"), (Choice::ISR, fire)]
            .into_iter()
            .chain(finish)
            .map(|(choice, label)| (choice, label.into()))
            .collect()
    }
}

impl Staging for RingStage {
    fn scene(&mut self, schedule: &[Choice], cursor: usize) -> Scene {
        let played = self.machine.play(&self.state, schedule);
        let past = &played[..cursor.min(played.len())];
        let (harm, words) = match self.machine.harm(&self.state, past) {
            Ok(fault) => (fault.clone(), fault.map(|fault| fault.to_string())),
            Err(refusal) => (None, Some(refusal)),
        };
        let (last, state) = (past.last(), past.last().map_or(&self.state, |last| &last.after));
        let opening =
            || format!("Nothing has run yet. {}", self.start.in_words().unwrap_or_default());
        let sentence = [
            last.map_or_else(opening, |last| tell(&self.machine, last)),
            words.clone().unwrap_or_default(),
        ];
        let flow = |item: &dyn Fn(&Played, What) -> Option<Token>| {
            let all: Vec<_> = past
                .iter()
                .flat_map(|step| step.events.iter().filter_map(|event| item(step, event.what)))
                .collect();
            all[all.len().saturating_sub(ITEMS_SHOWN)..].to_vec()
        };
        let went_in = flow(&|_, what| {
            if let What::Accepted(tag) = what { Some(token(tag, false)) } else { None }
        });
        let came_out = flow(&|step, what| {
            if let What::Delivered(cell) = what {
                Some(token(cell.tag(), step.stop.is_some()))
            } else {
                None
            }
        });
        let is_marked = |address| {
            self.machine
                .layout()
                .name(address)
                .is_some_and(|named| self.variables.contains(&named) || named.array.is_some())
        };
        let note =
            |actor| if actor == self.sides()[0] { "producer" } else { "consumer" }.to_owned();
        Scene {
            picture: self.picture(state, last, harm.as_ref(), came_out.last().cloned()),
            variables: self
                .variables
                .iter()
                .map(|named| self.variable(named, state, last))
                .collect(),
            memory: Vec::new(),
            went_in,
            came_out,
            code: self.panes.code(&self.machine, past, note),
            timeline: timeline(&self.machine, &played, past.len(), is_marked),
            actor: last.map(|last| last.actor),
            sentence: sentence.join(" ").trim().into(),
            has_fault: words.is_some(),
            copies: Vec::new(),
            rules: Vec::new(),
            moves: moves(
                &self.machine,
                state,
                last.is_some_and(|last| last.stop.is_some()),
                self.buttons(state),
            ),
        }
    }
}
