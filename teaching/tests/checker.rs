mod support;

use ringside_core::queue::RingMemory;
use ringside_scheduler::{Choice, Fault, decode};
use ringside_stepper::checker::{DEFAULT_STATE_LIMIT, Search, Verdict, scope};
use ringside_stepper::{Bound, GOOD, Machine, Program, Run, Setup, Side, Start};
use ringside_teaching::lessons::{self, ALL};
use support::independent::{Design, Ring};

fn check(setup: Setup) -> Verdict {
    Search::new(setup, DEFAULT_STATE_LIMIT).finish()
}

fn setup(id: &str, producer: Side) -> Setup {
    lessons::find(id).unwrap().setup(producer)
}

fn fault_of(setup: Setup) -> Fault {
    match check(setup) {
        Verdict::Broken { fault, .. } => fault,
        other => panic!("{other:?}"),
    }
}

#[test]
fn every_lesson_gets_its_verdict_and_its_hints_do_what_they_say() {
    for lesson in ALL {
        let file = format!("src/lessons/{}/expected.txt", lesson.id.replace('-', "_"));
        let expected = std::fs::read_to_string(&file).expect(&file);
        let rows: Vec<Vec<_>> =
            expected.lines().skip(1).map(|row| row.split(' ').collect()).collect();
        assert_eq!(rows.len(), lesson.roles.len(), "{file}");
        for row in rows {
            let setup =
                lesson.setup_with(Side::from_key(row[0]).unwrap(), lesson.slots.into()).unwrap();
            assert_eq!(check(setup).key(), row[1], "{file}");
            assert!(row.len() > 2, "{file} has no hint's schedule");
            for (schedule, fault) in row[2..].iter().map(|hint| hint.split_once(':').unwrap()) {
                let mut run = Run::new(setup);
                run.extend(&decode(schedule).unwrap()).unwrap();
                assert_eq!(
                    run.fault().map_or("none", |fault| fault.kind()),
                    fault,
                    "{file} {schedule}"
                );
            }
        }
    }
}

#[test]
fn every_counterexample_replays_to_its_fault_and_every_repair_is_safe() {
    for lesson in ALL {
        for &side in lesson.roles {
            if let Verdict::Broken { fault, schedule } = check(lesson.setup(side)) {
                let mut run = Run::new(lesson.setup(side));
                run.extend(&schedule).unwrap();
                assert_eq!(run.fault(), Some(fault), "{}", lesson.id);
                run.seek(schedule.len() - 1);
                assert_eq!(run.fault(), None, "{}", lesson.id);
                assert!(lesson.repair.is_some(), "{} has no repair", lesson.id);
            }
            if let Some(repaired) = lesson.repaired(side) {
                assert_eq!(check(repaired), Verdict::Safe, "{} {side:?}", lesson.id);
            }
        }
    }
}

/// Merges no states, so it would expose a key that merges too many.
fn faults_within(machine: &Machine, steps: usize) -> bool {
    machine.fault.is_some()
        || steps > 0
            && machine.choices().any(|choice| {
                let mut next = machine.clone();
                next.step(choice);
                faults_within(&next, steps - 1)
            })
}

#[test]
fn brute_force_finds_no_shorter_counterexample() {
    for lesson in ALL {
        for &side in lesson.roles {
            let shortest = match check(lesson.setup(side)) {
                Verdict::Broken { schedule, .. } => schedule.len(),
                _ => usize::MAX,
            };
            let depth =
                (shortest - 1).min(if lesson.setup(side).cast().parts.len() > 2 { 11 } else { 14 });
            assert!(!faults_within(&Machine::new(lesson.setup(side)), depth), "{}", lesson.id);
        }
    }
}

#[test]
fn stateright_agrees() {
    let designs = [
        ("baseline", Design::Good),
        ("publish-early", Design::PublishEarly),
        ("shared-count", Design::SharedCount),
    ];
    for (id, design) in designs {
        for side in [Side::Main, Side::Isr] {
            let (is_safe, _) = Ring { design, slots: 4, main_produces: side == Side::Main }.check();
            assert_eq!(check(setup(id, side)) == Verdict::Safe, is_safe, "{id} {side:?}");
        }
    }
}

#[test]
fn wrong_rings_that_are_in_no_lesson_are_caught() {
    const NEWEST_FIRST: Program = Program {
        dequeue: |ring| {
            let (head, tail) = (ring.load_head(), ring.load_tail());
            (head != tail).then(|| {
                let item = ring.load_slot(tail.wrapping_sub(1) % ring.size());
                ring.store_head(ring.after(head));
                item
            })
        },
        ..GOOD
    };
    const NEVER_WRAPS: Program = Program {
        enqueue: |ring, item| {
            let tail = ring.load_tail();
            if ring.load_head() != tail % ring.size() {
                return Err(item);
            }
            ring.store_slot(tail, item);
            ring.store_tail(tail + 1);
            Ok(())
        },
        ..GOOD
    };
    const NEVER_RELEASES: Program = Program {
        dequeue: |ring| (ring.load_head() != ring.load_tail()).then(|| ring.load_slot(0)),
        ..GOOD
    };
    let kind = |program, side| fault_of(Setup { program, ..Setup::plain(4, side) }).kind();
    assert_eq!(kind(&NEWEST_FIRST, Side::Main), "reordered");
    assert_eq!(kind(&NEVER_WRAPS, Side::Isr), "out-of-range");
    assert_eq!(kind(&NEVER_RELEASES, Side::Main), "repeated");
}

#[test]
fn the_good_ring_is_safe_at_every_small_size_with_or_without_pacing() {
    for slots in [2, 4, 8, 16] {
        for side in [Side::Main, Side::Isr] {
            let plain = Setup::plain(slots, side);
            assert_eq!((check(plain), check(plain.with_pacing())), (Verdict::Safe, Verdict::Safe));
        }
    }
}

#[test]
fn wide_indices_state_their_bound_and_need_none_on_a_smaller_ring() {
    for side in [Side::Main, Side::Isr] {
        assert!(scope(&setup("wide-index-small", side)).contains("at most 8 more items"));
        let smaller = lessons::find("wide-index").unwrap().setup_with(side, 32).unwrap();
        assert_eq!((smaller.bound, check(smaller)), (Bound::None, Verdict::Safe));
    }
}

#[test]
fn a_sum_above_255_hangs_the_original_and_not_core() {
    let lesson = setup("backoff-overflow", Side::Main);
    let with_modifier = Setup { slots: 2, start: Start { modifier: 1, ..lesson.start }, ..lesson };
    assert_eq!(fault_of(with_modifier), Fault::Hang);
    assert_eq!(check(Setup { program: &GOOD, ..with_modifier }), Verdict::Safe);
}

#[test]
fn the_wrong_full_test_loses_data_before_any_interrupt() {
    let Verdict::Broken { schedule, .. } = check(setup("mirrored-wrong-full", Side::Main)) else {
        panic!()
    };
    assert_eq!(schedule.iter().position(|&choice| choice == Choice::ISR), Some(schedule.len() - 1));
}

#[test]
fn a_search_that_is_cut_off_never_says_safe() {
    assert_eq!(Search::new(Setup::plain(128, Side::Main), 1000).finish(), Verdict::CutOff);
}

#[test]
fn slices_find_what_one_go_finds() {
    let mut search = Search::new(setup("shared-count", Side::Main), DEFAULT_STATE_LIMIT);
    let sliced = std::iter::repeat_with(|| search.advance(3)).flatten().next();
    assert_eq!(sliced, Some(check(setup("shared-count", Side::Main))));
}
