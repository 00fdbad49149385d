//! The lab's three goals. Each is judged from what the ring did, tick by tick.

use crate::history::{Phase, Sample};

/// A stall has been survived once this many more colours have come out.
const ITEMS_AFTER_A_STALL: u32 = 4;
/// A pace has settled once this many colours have come out at it, beyond one ringful.
const ITEMS_TO_SETTLE: u32 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Stall main until three quarters of the ring are empty, with no underrun.
    SurviveAStall,
    /// Play on at a `consume_every` of 3, with a main that can keep up.
    SettleAtThree,
    /// Underrun with no stall, though main is quick enough on average.
    RunDryAnyway,
}

impl Goal {
    pub const ALL: [Self; 3] = [Self::SurviveAStall, Self::SettleAtThree, Self::RunDryAnyway];

    pub fn key(self) -> &'static str {
        ["survive", "settle", "run-dry"][self as usize]
    }
}

/// One that began while the consumer was playing, and has caused no underrun so far.
#[derive(Clone, Copy, Debug)]
struct Stall {
    ticks: u32,
    /// The state at its latest tick.
    end: Sample,
    began_over_half_full: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Goals {
    met: [bool; 3],
    /// In ticks.
    pub longest_stall_survived: u32,
    stall: Option<Stall>,
    was_stalled: bool,
    /// Items out when the pace last changed.
    consumed_at_underrun: u32,
    /// Since the ring was last full, main has stalled or been too slow, or the ring has been resized.
    has_excuse: bool,
    capacity: u8,
}

impl Goals {
    pub fn is_met(&self, goal: Goal) -> bool {
        self.met[goal as usize]
    }

    pub(super) fn keep_what_was_met(&mut self, earlier: &Self) {
        for goal in Goal::ALL {
            self.met[goal as usize] |= earlier.is_met(goal);
        }
        self.longest_stall_survived =
            self.longest_stall_survived.max(earlier.longest_stall_survived);
    }

    /// `least_interval` is the shortest that main's mean can keep up with. A run that no hand has
    /// touched meets no goal.
    #[inline(always)]
    pub(super) fn watch(&mut self, sample: &Sample, least_interval: u32, is_touched: bool) {
        self.watch_stall(sample);
        if sample.phase == Phase::Underrun {
            self.met[Goal::RunDryAnyway as usize] |=
                is_touched && !self.has_excuse && !sample.is_stalled;
            self.consumed_at_underrun = sample.consumed;
        }
        let keeps_up = least_interval <= sample.interval().into();
        self.has_excuse &= sample.fill < sample.capacity;
        self.has_excuse |= sample.is_stalled || !keeps_up || sample.capacity > self.capacity;
        self.capacity = sample.capacity;

        let played = sample.consumed - self.consumed_at_underrun;
        let has_lasted = played > u32::from(sample.capacity) + ITEMS_TO_SETTLE;
        self.met[Goal::SettleAtThree as usize] |=
            is_touched && sample.consume_every == 3 && keeps_up && has_lasted;
    }

    #[inline(always)]
    fn watch_stall(&mut self, sample: &Sample) {
        if sample.is_stalled && !self.was_stalled {
            let began_over_half_full = sample.fill > sample.capacity / 2;
            self.stall = Some(Stall { ticks: 0, end: *sample, began_over_half_full });
        }
        self.was_stalled = sample.is_stalled;
        let Some(stall) = &mut self.stall else { return };
        if !sample.is_playing() {
            self.stall = None;
        } else if sample.is_stalled {
            stall.ticks += 1;
            stall.end = *sample;
        } else if sample.consumed >= stall.end.consumed + ITEMS_AFTER_A_STALL {
            self.longest_stall_survived = self.longest_stall_survived.max(stall.ticks);
            let ran_low = stall.end.fill <= stall.end.capacity / 4;
            self.met[Goal::SurviveAStall as usize] |= ran_low && stall.began_over_half_full;
            self.stall = None;
        }
    }
}
