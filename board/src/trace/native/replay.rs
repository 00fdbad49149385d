//! Runs core's consumer through the ticks between two records.
//!
//! A trace does not show when main enqueued, only where `tail` had got to. So the producer is run
//! until it gets there too, and everything else follows from core.

use super::Config;
use crate::trace::Kind;
use crate::trace::finding::Mismatch;
use ringside_core::pacing::{self, Controls, PaceMemory, Pacer, Tick};
use ringside_core::queue::{self, RingMemory};
use ringside_core::trace::{Event, Record};
use ringside_timing::plain_ring::PlainRing;

const ITEM_MASK: u32 = 0xFF_FFFF;
const OTHER_PACING: &str =
    "the firmware's pacing is not the one that its configuration line states";

pub struct Replay {
    /// Holds no colours, since they count up.
    ring: PlainRing<()>,
    controls: Controls,
    pacer: Pacer,
    /// The last tick that the pacer has run for.
    tick: u16,
    next_item: Option<u32>,
    has_played: bool,
}

impl Replay {
    pub fn at_boot(config: &Config) -> Self {
        Self {
            ring: PlainRing::new(config.slots, 0),
            controls: Controls::new(),
            pacer: Pacer::starting_at(config.start_every),
            tick: 0,
            next_item: Some(0),
            has_played: false,
        }
    }

    /// The state just after a record. `cycle` is unknown after those that may come at any tick.
    pub fn after(record: &Record, config: &Config) -> Option<Self> {
        let replay = Self {
            ring: PlainRing::new(config.slots, record.head),
            controls: Controls::new(),
            pacer: Pacer::starting_at(record.consume_every),
            tick: record.tick.wrapping_sub(u16::from(record.event == Event::Play)),
            next_item: item_of(record).map(|item| (item + 1) & ITEM_MASK),
            has_played: true,
        };
        replay.controls.set_modifier(record.modifier);
        replay.controls.store_enabled(matches!(record.event, Event::Play | Event::Take(_)));
        let is_at_any_tick = matches!(record.event, Event::Modifier | Event::Stall | Event::Resume);
        (!is_at_any_tick && replay.produce_up_to(record.tail).is_ok()).then_some(replay)
    }

    pub fn is_rebuffering(&self) -> bool {
        !self.controls.load_enabled()
    }

    /// What must hold of any record, whatever came before it.
    pub fn check_alone(record: &Record, config: &Config) -> Result<(), Mismatch> {
        let Record { head, tail, .. } = *record;
        let wrong = |expected, cause| {
            Err(Mismatch::new(
                Kind::WrongIndex,
                expected,
                format!("head {head} and tail {tail}"),
                cause,
            ))
        };
        let slots = u32::from(config.slots);
        if u32::from(head.max(tail)) >= slots {
            return wrong(
                format!("indices below {slots}"),
                "the ring is larger than its configuration says, or an index is not wrapped",
            );
        }
        if record.event == Event::Empty && head != tail {
            return wrong("equal indices at an underrun".into(), "the test for empty is wrong");
        }
        match item_of(record) {
            Some(item) if (item + 1) % slots != head.into() => wrong(
                format!("head {} after this item", (item + 1) % slots),
                "the item came from the wrong slot",
            ),
            _ => Ok(()),
        }
    }

    pub fn check(&mut self, record: &Record, config: &Config) -> Result<(), Mismatch> {
        if let Some((expected, seen)) = self.next_item.zip(item_of(record)).filter(|(a, b)| a != b)
        {
            return Err(Mismatch::of_items(expected, seen));
        }
        Self::check_alone(record, config)?;
        self.run_quiet_ticks(record, config)?;
        self.produce_up_to(record.tail)?;
        match record.event {
            Event::Modifier => self.controls.set_modifier(record.modifier),
            Event::Stall | Event::Resume => {}
            Event::Play => self.start_playing(record)?,
            _ => self.run_reported_tick(record, config)?,
        }
        let differs = |kind, name, expected: u8, seen: u8, cause| match expected == seen {
            true => Ok(()),
            false => Err(Mismatch::new(
                kind,
                format!("{name} {expected}"),
                format!("{name} {seen}"),
                cause,
            )),
        };
        differs(
            Kind::WrongIndex,
            "head",
            self.ring.load_head(),
            record.head,
            "something other than the consumer stores head",
        )?;
        differs(
            Kind::WrongInterval,
            "consume_every",
            self.pacer.consume_every,
            record.consume_every,
            OTHER_PACING,
        )?;
        differs(
            Kind::WrongInterval,
            "modifier",
            self.controls.load_modifier(),
            record.modifier,
            "the modifier changed with no record of it",
        )
    }

    fn run_tick(&mut self, config: &Config) -> Tick<()> {
        self.tick = self.tick.wrapping_add(1);
        let backoff = config.policy.backoff(&config.table);
        pacing::tick(&mut self.pacer, &self.controls, backoff, || queue::dequeue(&self.ring))
    }

    /// The ticks before a record's own. They left no record, so they must have done nothing.
    fn run_quiet_ticks(&mut self, record: &Record, config: &Config) -> Result<(), Mismatch> {
        let wrong = |expected, cause| {
            Err(Mismatch::new(Kind::WrongEvent, expected, describe(record), cause))
        };
        let quiet = record.tick.wrapping_sub(self.tick).wrapping_sub(1);
        if quiet.cast_signed() < 0 {
            return wrong(
                format!("a tick after {}", self.tick),
                "the handler ran twice for one tick, or the tick count is wrong",
            );
        }
        for _ in 0..quiet {
            match self.run_tick(config) {
                Tick::Counting => {}
                Tick::Rebuffering => break,
                Tick::Took(()) | Tick::Underrun => {
                    return wrong(
                        format!("an item or an underrun at tick {}", self.tick),
                        OTHER_PACING,
                    );
                }
            }
        }
        self.tick = record.tick.wrapping_sub(1);
        Ok(())
    }

    fn run_reported_tick(&mut self, record: &Record, config: &Config) -> Result<(), Mismatch> {
        let expected = match (self.run_tick(config), record.event) {
            (Tick::Took(()), Event::Take(colour)) => {
                self.next_item = Some(colour.next().number());
                return Ok(());
            }
            (Tick::Rebuffering, Event::Fill) | (Tick::Underrun, Event::Empty) => return Ok(()),
            (Tick::Took(()), _) => "an item",
            (Tick::Rebuffering, _) => "the consumer to be rebuffering",
            (Tick::Counting, _) => "the consumer to be counting still",
            (Tick::Underrun, _) => "an underrun",
        };
        Err(Mismatch::new(Kind::WrongEvent, expected.into(), describe(record), OTHER_PACING))
    }

    /// After the first time, main may store a stale `enabled` at any fill level.
    fn start_playing(&mut self, record: &Record) -> Result<(), Mismatch> {
        let is_full = usize::from(self.ring.length()) == self.ring.slots() - 1;
        if !self.is_rebuffering() || !(is_full || self.has_played) {
            let expected =
                "playing to start only from a stop, and at first from a full ring".into();
            return Err(Mismatch::new(
                Kind::WrongEvent,
                expected,
                describe(record),
                "something else stores enabled",
            ));
        }
        self.controls.store_enabled(true);
        self.has_played = true;
        Ok(())
    }

    fn produce_up_to(&self, tail: u8) -> Result<(), Mismatch> {
        let from = self.ring.load_tail();
        while self.ring.load_tail() != tail {
            if queue::enqueue(&self.ring, ()).is_err() {
                let expected = format!(
                    "tail from {from} up to {}, where the ring is full",
                    self.ring.load_tail()
                );
                let cause = "the producer ran past a full ring, or tail moved backward";
                return Err(Mismatch::new(
                    Kind::WrongIndex,
                    expected,
                    format!("tail {tail}"),
                    cause,
                ));
            }
        }
        Ok(())
    }
}

fn item_of(record: &Record) -> Option<u32> {
    if let Event::Take(colour) = record.event { Some(colour.number()) } else { None }
}

fn describe(record: &Record) -> String {
    let event = match record.event {
        Event::Take(_) => "an item",
        Event::Empty => "an underrun",
        Event::Play => "playing start",
        Event::Modifier => "a new modifier",
        Event::Stall => "a stall",
        Event::Resume => "the end of a stall",
        _ => "rebuffering",
    };
    format!("{event} at tick {}", record.tick)
}
