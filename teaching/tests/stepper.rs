use ringside_scene::SlotState;
use ringside_scheduler::{Choice, MAX_STEPS, ScheduleError, decode, encode};
use ringside_stepper::checker::shortest_break;
use ringside_stepper::{Run, Setup, Side};
use ringside_teaching::lessons;
use ringside_teaching::view::{ghosts, invariants, narrate, slot_states};

fn played(setup: Setup, schedule: &str) -> Run {
    let mut run = Run::new(setup);
    run.extend(&decode(schedule).unwrap()).unwrap_or_else(|error| panic!("{schedule}: {error}"));
    run
}

fn good(schedule: &str) -> Run {
    played(Setup::plain(4, Side::Main), schedule)
}

#[test]
fn enqueue_is_six_accesses_and_publishes_last() {
    let run = good("m6");
    let order: Vec<_> = run.steps().iter().map(|step| step.accesses[0].place.variable()).collect();
    assert_eq!(order, ["tail", "head", "slot", "slot", "slot", "tail"]);
    assert_eq!(
        narrate(&run),
        "Main stores tail = 1. That one byte publishes item 1, which is already whole."
    );
}

#[test]
fn slots_show_who_has_them() {
    use SlotState::*;
    assert_eq!(slot_states(good("m9").machine()), [Published, Writing, Free, Spare]);
    assert_eq!(slot_states(good("m12s3").machine()), [Reading, Published, Free, Spare]);
    let early = played(lessons::find("publish-early").unwrap().setup(Side::Main), "m4");
    assert_eq!(slot_states(early.machine())[0], Damaged);
    assert_eq!(holding(&early), [true, false, true, true, true]);
    let hung = played(lessons::find("cached-index").unwrap().setup(Side::Main), "m20i3");
    assert_eq!(holding(&hung), [true, true, true, true, false]);
}

#[test]
fn a_copy_goes_stale_when_the_other_side_moves() {
    let run = good("m8i");
    let head = ghosts(run.machine())[0];
    assert_eq!((head.value, head.is_stale), (0, true));
    assert!(narrate(&run).ends_with("look fuller than it is."));
}

#[test]
fn main_waits_for_the_isr_to_return() {
    assert_eq!(good("s").choose(Choice::Main), Err(ScheduleError::Impossible(2)));
    assert_eq!(good("s2").choose(Choice::Main), Ok(()));
}

#[test]
fn safe_rings_keep_every_invariant_on_random_schedules() {
    for seed in 0..24 {
        let side = [Side::Main, Side::Isr][seed % 2];
        let id = ["baseline", "release-early", "mirrored"][seed % 3];
        let setup = lessons::find(id).unwrap().setup_with(side, 2 << (seed % 4)).unwrap();
        let mut run = Run::new(if seed < 12 { setup } else { setup.with_pacing() });
        run.choose_randomly(seed as u64, 400);
        assert!(run.machine().ledger.delivered[0] > 0, "seed {seed}");
        for position in 0..=400 {
            run.seek(position);
            assert!(
                invariants(&run).iter().all(|(_, holds)| *holds),
                "seed {seed}, step {position}"
            );
            assert_eq!(run.fault(), None);
            let sentence = narrate(&run);
            assert!(
                !["writes over", "though item", "may now read"]
                    .iter()
                    .any(|alarm| sentence.contains(alarm)),
                "{sentence}"
            );
        }
    }
}

#[test]
fn seeking_and_branching_give_what_a_fresh_run_gives() {
    let mut run = good("");
    run.choose_randomly(7, 300);
    for position in [299, 128, 65, 0] {
        run.seek(position);
        run.choose_randomly(position as u64, 100);
        run.seek(position + 90);
        let fresh = good(&encode(&run.choices()[..position + 90]));
        assert_eq!(format!("{:?}", run.machine()), format!("{:?}", fresh.machine()));
    }
}

#[test]
fn bad_schedules_name_their_fault() {
    assert_eq!(decode("m2é"), Err(ScheduleError::Unknown('é')));
    assert_eq!(decode("m99999999999999999999999"), Err(ScheduleError::TooLong));
    assert_eq!(decode(&format!("m{MAX_STEPS}i")), Err(ScheduleError::TooLong));
    assert_eq!(decode(&format!("m{MAX_STEPS}")).unwrap().len(), MAX_STEPS);
}

#[test]
fn narration_points_at_the_moment_that_a_ring_goes_wrong() {
    let moments = [
        ("no-full-check", Side::Main, "m16", "the slot that it will use"),
        ("no-full-check", Side::Main, "m20", "now empty, though item 1"),
        ("counter-compare", Side::Isr, "i2", "now empty, though item 255"),
        ("shared-count", Side::Main, "m15i", "main's copy of it is stale"),
        ("release-early-no-spare", Side::Isr, "i4m3i", "writes over item 1"),
        ("drop-oldest", Side::Isr, "i4", "moves head to 1"),
        ("drop-oldest", Side::Isr, "i3m3i2", "writes over item 1"),
        ("wrap-in-place", Side::Main, "m7im7im7im6", "There is no slot 4"),
    ];
    for (id, side, schedule, words) in moments {
        let sentence = narrate(&played(lessons::find(id).unwrap().setup(side), schedule));
        assert!(sentence.contains(words), "{id}: {sentence}");
    }
}

fn holding(run: &Run) -> Vec<bool> {
    invariants(run).into_iter().map(|(_, holds)| holds).collect()
}

#[test]
fn a_rule_that_was_broken_on_the_way_to_a_fault_stays_broken() {
    let broken = |lesson: &lessons::Lesson| shortest_break(lesson.setup(lesson.roles[0]));
    let early = broken(lessons::find("publish-early").unwrap()).unwrap();
    assert_eq!(holding(&early), [true, false, true, false, true]);
    for lesson in lessons::ALL {
        assert!(broken(lesson).is_none_or(|run| holding(&run).contains(&false)), "{}", lesson.id);
    }
}
