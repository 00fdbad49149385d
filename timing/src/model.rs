//! The model, one tick at a time. Times are in CPU cycles.

use super::producer::Delays;
use super::{Gesture, Settings};
use crate::history::Sample;
use crate::plain_ring::PlainRing;
use ringside_core::demo::Rgb;
use ringside_core::pacing::{self, Controls, PaceMemory, Pacer, Tick};
use ringside_core::queue::{self, RingMemory};

/// Ten bits a character at 115200 baud.
const CHARACTERS_PER_SECOND: u64 = 11_520;

/// What one call of the ISR did.
pub struct Ticked {
    pub sample: Sample,
    /// Each item is the time at which it went in.
    pub outcome: Tick<u64>,
    pub now: u64,
    /// How long the ISR spent printing.
    pub busy: u64,
}

/// A main that makes items, and when it will have the next.
struct Maker {
    delays: Delays,
    next_at: u64,
}

pub struct Model {
    /// Changes that are yet to come may be added.
    pub settings: Settings,
    /// The next one to run.
    tick: u32,
    ring: PlainRing<u64>,
    controls: Controls,
    pacer: Pacer,
    main: Maker,
    /// The same main with no ring to wait for, and how many items it has made.
    unhindered: Maker,
    made: u32,
    is_stalled: bool,
    isr_returns: u64,
    consumed: u32,
    gestures_made: usize,
    modifiers_made: usize,
}

impl Model {
    pub fn new(settings: Settings) -> Self {
        let maker = || Maker { delays: Delays::new(&settings), next_at: 0 };
        Self {
            tick: 0,
            ring: PlainRing::new(settings.slots, 0),
            controls: Controls::new(),
            pacer: Pacer::starting_at(settings.start_every),
            main: maker(),
            unhindered: maker(),
            made: 0,
            is_stalled: false,
            isr_returns: 0,
            consumed: 0,
            gestures_made: 0,
            modifiers_made: 0,
            settings,
        }
    }

    pub fn next_tick(&self) -> u32 {
        self.tick
    }

    pub fn gestures_made(&self) -> usize {
        self.gestures_made
    }

    /// Runs main up to the next tick, and then the ISR. `went_in` is told the time of each new item.
    /// `None` if the ISR was too busy to be called for this tick.
    #[inline(always)]
    pub fn step(&mut self, went_in: impl FnMut(u64)) -> Option<Ticked> {
        let (tick, period) = (self.tick, self.settings.cycles_per_tick());
        self.tick += 1;
        let overflow = u64::from(tick) * period;
        // The timer's flag remembers one overflow. A second, while it is still set, is lost.
        if self.isr_returns >= overflow + period {
            return None;
        }
        let now = overflow.max(self.isr_returns);
        self.make_changes(tick);
        self.run_main(now, went_in);

        let backoff = self.settings.policy.backoff(&self.settings.table);
        let take = || queue::dequeue(&self.ring);
        let outcome = pacing::tick(&mut self.pacer, &self.controls, backoff, take);
        self.consumed += u32::from(matches!(outcome, Tick::Took(_)));
        let sample = Sample {
            tick,
            consumed: self.consumed,
            next_item: self.consumed,
            made: self.made,
            head: self.ring.load_head(),
            fill: self.ring.length(),
            capacity: (self.ring.slots() - 1) as u8,
            consume_every: self.pacer.consume_every,
            modifier: self.controls.load_modifier(),
            cycle: self.pacer.cycle,
            phase: (&outcome).into(),
            is_stalled: self.is_stalled,
        };
        let mut busy = 0;
        if self.settings.isr_prints {
            let clock_hz = u64::from(self.settings.clock_hz);
            busy = printed(&outcome, &sample) * clock_hz / CHARACTERS_PER_SECOND;
        }
        self.isr_returns = now + busy;
        // Main's wait is a counting loop, so it stands still while the ISR runs.
        self.main.next_at += busy;
        self.unhindered.next_at += busy;
        Some(Ticked { sample, outcome, now, busy })
    }

    #[inline(always)]
    fn make_changes(&mut self, tick: u32) {
        while let Some(&(from, modifier)) = self.settings.modifiers.get(self.modifiers_made)
            && from <= tick
        {
            self.controls.set_modifier(modifier);
            self.modifiers_made += 1;
        }
        while let Some(&(from, gesture)) = self.settings.hand.get(self.gestures_made)
            && from <= tick
        {
            match gesture {
                Gesture::Stall(is_held) => self.is_stalled = is_held,
                Gesture::Slots(slots) => self.resize(slots),
                Gesture::Wait(_) | Gesture::Raggedness(_) => {
                    self.main.delays.obey(gesture);
                    self.unhindered.delays.obey(gesture);
                }
            }
            self.gestures_made += 1;
        }
    }

    /// Main makes again whatever does not fit, so no colour is skipped.
    fn resize(&mut self, slots: u16) {
        let resized = PlainRing::new(slots, (self.consumed % u32::from(slots)) as u8);
        while let Some(item) = queue::dequeue(&self.ring)
            && queue::enqueue(&resized, item).is_ok()
        {}
        self.ring = resized;
    }

    #[inline(always)]
    fn run_main(&mut self, now: u64, mut went_in: impl FnMut(u64)) {
        let Self { settings, main, unhindered, .. } = self;
        while main.next_at < now {
            let item = main.next_at;
            let put = || queue::enqueue(&self.ring, item);
            if !self.is_stalled && pacing::offer(&self.controls, put) {
                went_in(item);
                main.next_at += main.delays.next_in_cycles(settings);
            } else {
                main.next_at = now;
            }
        }
        // Only a ring would hold back a main that never waits.
        let mut allowance = self.ring.slots();
        while unhindered.next_at < now {
            if self.is_stalled || allowance == 0 {
                unhindered.next_at = now;
            } else {
                allowance -= 1;
                self.made = self.made.wrapping_add(1);
                unhindered.next_at += unhindered.delays.next_in_cycles(settings);
            }
        }
    }
}

/// The length of the line that the tutorial's ISR prints, with its CR LF.
fn printed(outcome: &Tick<u64>, sample: &Sample) -> u64 {
    let digits = |value: u8| 1 + u64::from(value >= 10) + u64::from(value >= 100);
    match outcome {
        Tick::Took(_) => {
            let Rgb { r, g, b } = Rgb::nth(sample.consumed - 1);
            42 + [r, g, b, sample.interval()].map(digits).iter().sum::<u64>()
        }
        Tick::Underrun => 46 + digits(sample.consume_every),
        Tick::Rebuffering | Tick::Counting => 0,
    }
}
