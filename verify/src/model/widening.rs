//! Keeps a search finite. Once a place has had too many values, whatever is stored there is replaced
//! by one value that covers them all, with the bits that have varied unknown.

use super::Memory;
use crate::run::Value;
use rustc_hash::{FxHashMap, FxHashSet};

/// Past this many unknown bits, a value is taken to be a counter that will use them all.
const MOST_BITS_ONE_BY_ONE: u32 = 9;
/// A pointer that takes turns between a few objects is worth following.
const LEAST_POINTER_VALUES: usize = 12;

/// How a variable's cell is treated.
#[derive(Clone, Copy)]
pub struct Rule {
    /// Cells that share this are widened together, as the same field of each element of an array is.
    pub class: u32,
    /// The most values that are kept apart.
    pub limit: u32,
    pub is_pointer: bool,
}

#[derive(Clone, Default)]
struct History {
    values: FxHashSet<(u64, u64)>,
    /// Covers every value so far.
    cover: Value,
    is_widened: bool,
}

#[derive(Clone, Default)]
pub struct Widening {
    /// For each cell. One with none is never widened.
    pub rules: Vec<Option<Rule>>,
    /// The most values that are kept apart for a register or a local in a loop.
    pub loop_limit: u32,
    histories: FxHashMap<u64, History>,
    /// Goes up whenever a variable is widened, or widened further.
    pub growth: usize,
}

fn place_of(class: u32, size: usize) -> u64 {
    1 << 63 | u64::from(class) << 8 | size as u64
}

/// `None` for a place in a loop.
fn class_of(place: u64) -> Option<usize> {
    (place >> 63 == 1).then_some((place >> 8) as u32 as usize)
}

impl Widening {
    /// `rule` is asked about each cell, and gives its class, its limit and whether it is a pointer's.
    pub fn new(
        cells: usize,
        loop_limit: u32,
        rule: impl Fn(usize) -> Option<(u32, u32, bool)>,
    ) -> Self {
        let rules = (0..cells).map(|cell| {
            rule(cell).map(|(class, limit, is_pointer)| Rule { class, limit, is_pointer })
        });
        Self { rules: rules.collect(), loop_limit, ..Self::default() }
    }

    /// Forgets what it has learnt of each place whose limit changes.
    pub fn set_rules(&mut self, rules: Vec<Option<Rule>>, loop_limit: u32) {
        let limit = |rules: &[Option<Rule>], class: usize| {
            rules.get(class).copied().flatten().map(|rule| rule.limit)
        };
        self.histories.retain(|place, _| match class_of(*place) {
            Some(class) => limit(&self.rules, class) == limit(&rules, class),
            None => self.loop_limit == loop_limit,
        });
        (self.rules, self.loop_limit) = (rules, loop_limit);
    }

    /// What is really stored, in place of `value`.
    pub fn of_store(&mut self, first: usize, size: usize, previous: Value, value: Value) -> Value {
        let Some(&Some(Rule { class, limit, is_pointer })) = self.rules.get(first) else {
            return value;
        };
        let place = place_of(class, size);
        let before =
            self.histories.get(&place).map(|history| (history.is_widened, history.cover.unknown));
        if before.is_none() && !is_pointer {
            self.widen(place, limit, previous, false, size);
        }
        let stored = self.widen(place, limit, value, is_pointer, size);
        let history = &self.histories[&place];
        self.growth +=
            usize::from(history.is_widened && before != Some((true, history.cover.unknown)));
        stored
    }

    pub fn of_loop(&mut self, place: u64, value: Value, is_pointer: bool) -> Value {
        self.widen(place, self.loop_limit, value, is_pointer, 0)
    }

    /// `size` is 0 where it is not known.
    fn widen(
        &mut self,
        place: u64,
        limit: u32,
        value: Value,
        is_pointer: bool,
        size: usize,
    ) -> Value {
        let history = self
            .histories
            .entry(place)
            .or_insert_with(|| History { cover: value, ..History::default() });
        if is_pointer {
            // A few pointers stay exact, since they may lead to different objects. The rest run along one.
            let is_known = history.values.contains(&(value.bits, value.unknown));
            if is_known
                || value.bits == 0
                || history.values.len() < (limit as usize).max(LEAST_POINTER_VALUES)
            {
                history.values.insert((value.bits, value.unknown));
                return value;
            }
            const NEAR: u64 = 8;
            let is_running = history.values.iter().any(|own| own.0.abs_diff(value.bits) <= NEAR)
                || value.is_smeared();
            if !is_running && history.values.len() < limit as usize + 256 {
                history.values.insert((value.bits, value.unknown));
                return value;
            }
            let start =
                history.values.iter().map(|own| own.0).filter(|&own| own <= value.bits).max();
            return Value { bits: start.unwrap_or(value.bits), ..value }.smeared();
        }
        history.cover = history.cover.joined(value);
        if !history.is_widened {
            history.values.insert((value.bits, value.unknown));
            history.is_widened = history.values.len() > limit as usize;
        }
        if !history.is_widened {
            return value;
        }
        if size > 0 && history.cover.unknown.count_ones() > MOST_BITS_ONE_BY_ONE {
            history.cover = Value::any(u64::MAX >> (64 - 8 * size));
        }
        Value { tags: value.tags, ..history.cover }
    }

    /// Widens a start state too, so that a variable does not count twice: before its first store, and after.
    pub fn apply(&self, memory: &mut Memory) {
        for (cell, rule) in self.rules.iter().enumerate() {
            let Some(Rule { class, is_pointer: false, .. }) = *rule else { continue };
            for size in [1, 2, 4, 8] {
                if let Some(history) =
                    self.histories.get(&place_of(class, size)).filter(|own| own.is_widened)
                {
                    memory.write(
                        cell..cell + size,
                        memory.read(cell..cell + size).joined(history.cover),
                    );
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_few_values_stay_exact_and_more_keep_only_the_bits_that_they_share() {
        let mut widening = Widening::new(1, 0, |_| Some((0, 3, false)));
        let stored =
            [0x11, 0x12, 0x13].map(|value| widening.of_store(0, 1, 0x10.into(), value.into()));
        assert_eq!(
            stored.map(|value| (value.bits, value.unknown)),
            [(0x11, 0), (0x12, 0), (0x10, 0x03)]
        );
    }
}
