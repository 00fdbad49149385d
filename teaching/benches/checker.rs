//! The good ring at two sizes, on our checker and on stateright.

#[expect(dead_code, reason = "only the good design is timed")]
#[path = "../tests/support/independent.rs"]
mod independent;

use independent::{Design, Ring};
use ringside_stepper::checker::{DEFAULT_STATE_LIMIT, Search, Verdict};
use ringside_stepper::{Setup, Side};
use std::time::Instant;

/// The median of five.
fn time(name: &str, slots: u16, check: impl Fn() -> (bool, usize)) {
    let mut runs = [(); 5].map(|()| {
        let started = Instant::now();
        let (is_safe, states) = check();
        assert!(is_safe);
        (started.elapsed(), states)
    });
    runs.sort();
    let (seconds, states) = (runs[2].0.as_secs_f64(), runs[2].1);
    println!(
        "{name}, {slots} slots: {states} states in {seconds:.3} s, {:.0} states/s",
        states as f64 / seconds
    );
}

fn main() {
    for slots in [64, 256] {
        time("ringside check baseline", slots, || {
            let mut search = Search::new(Setup::plain(slots, Side::Main), DEFAULT_STATE_LIMIT);
            (search.finish() == Verdict::Safe, search.states())
        });
    }
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
        println!("ringside, peak memory: {}", peak.trim());
    }
    for slots in [64, 256] {
        time("stateright", slots, || {
            Ring { design: Design::Good, slots: slots.into(), main_produces: true }.check()
        });
    }
}
