//! Where the searches of a ring begin, when one search from reset would be too long or too large.

use super::profile::Profile;
use super::start::Start;

/// How many items before an edge a search begins.
const LEAD: u64 = 3;
/// How many items a search that is cut short follows, unless the ring is small.
const FEW_ITEMS: u16 = 6;
const SMALL_CAPACITY: usize = 32;

/// A start, and how many items may then go in and how many come out.
pub type Excursion = (Start, [u16; 2]);

/// The items at which an index wraps or carries, or the code does something else that is rare.
fn edges(profile: &Profile, capacity: usize) -> Vec<u64> {
    let lap = profile.lap as u64;
    let mut edges = vec![lap, capacity as u64 + 1, (capacity as u64).div_ceil(2)];
    edges.extend([128, 256].into_iter().filter(|&carry| carry < lap));
    for (counter, at_reset) in &profile.counters {
        for bits in (1..=counter.cells.len().min(4) as u32).map(|bytes| 8 * bytes) {
            for carry in [1u64 << (bits - 1), 1 << bits] {
                let distance = if counter.per_lap > 0 {
                    carry.wrapping_sub(*at_reset)
                } else {
                    at_reset.wrapping_sub(carry).wrapping_add(1)
                };
                let distance = distance.wrapping_sub(1) % (1 << bits) + 1;
                edges.push(distance * lap / counter.per_lap.unsigned_abs());
            }
        }
    }
    edges.extend(&profile.positions);
    edges.retain(|&edge| profile.reach.is_none_or(|reach| edge <= reach));
    edges
}

/// Just before each edge, with the ring empty, nearly full, and near each level that the code tests for.
/// With `is_whole`, a search of everything follows, and these only find short schedules first.
pub fn excursions(
    profile: &Profile,
    capacity: usize,
    main_produces: bool,
    is_whole: bool,
) -> Vec<Excursion> {
    let nearly = |level: usize| level.saturating_sub(2);
    let few = if is_whole || capacity > SMALL_CAPACITY {
        FEW_ITEMS
    } else {
        2 * capacity as u16 + FEW_ITEMS
    };
    let near = |edge: u64, before: u64, waiting: usize| {
        let passed =
            edge.checked_sub(before).unwrap_or((edge + profile.lap as u64).saturating_sub(before));
        Start { passed, waiting, ..Start::RESET }
    };
    let at_level = |edge: u64, level: usize| {
        [near(edge, LEAD, nearly(level)), near(edge, LEAD + nearly(level) as u64, nearly(level))]
    };
    let mut starts = vec![Start::RESET];
    for edge in edges(profile, capacity) {
        starts.extend([near(edge, LEAD, 0)].into_iter().chain(at_level(edge, capacity)));
    }
    let mut all: Vec<_> = starts.into_iter().map(|start| (start, [few; 2])).collect();
    if !is_whole {
        let levels = || profile.levels.iter().copied();
        all.extend(
            levels()
                .flat_map(|level| at_level(profile.lap as u64, level))
                .map(|start| (start, [few; 2])),
        );
        // Main makes a call or two, and meanwhile the ISR may empty or fill the whole ring.
        let long = (capacity as u16).saturating_add(FEW_ITEMS);
        let budget = if main_produces { [2, long] } else { [long, 2] };
        let waiting = [0, 1, capacity]
            .into_iter()
            .chain(levels().chain([capacity]).flat_map(|level| [level - 1, level + 1]))
            .filter(|&waiting| waiting <= capacity);
        all.extend(
            waiting
                .filter(|_| capacity > SMALL_CAPACITY)
                .map(|waiting| (Start { waiting, ..Start::RESET }, budget)),
        );
    }
    let mut distinct = Vec::new();
    all.into_iter().for_each(|own| distinct.extend((!distinct.contains(&own)).then_some(own)));
    distinct
}

#[cfg(test)]
mod tests {
    use super::super::laps::Counter;
    use super::*;

    #[test]
    fn a_counter_that_starts_anywhere_is_met_just_before_it_wraps() {
        let counter = Counter { cells: 0..4, per_lap: 4 };
        let profile =
            Profile { lap: 4, counters: vec![(counter, 0xFFFF_FF00)], ..Profile::default() };
        let starts = excursions(&profile, 4, true, false);
        assert!(starts.iter().any(|(start, _)| start.passed == 0x100 - LEAD));
        assert!(starts.iter().any(|(start, _)| start.passed == 0x8000_0100 - LEAD));
    }
}
