//! The run that a learner's hand changes, its goals, and what the scene says of it.

use ringside_timing::history::{Program, Situation, underruns};
use ringside_timing::{Field, Gesture, Goal, LiveRun, PRESETS, Settings, simulate};

/// By now the watchable run has found its pace, and its ring is nearly full.
const SETTLED: u32 = 400;

fn settled() -> LiveRun {
    LiveRun::new(Settings::watchable(), SETTLED)
}

fn act_then_run(run: &mut LiveRun, gesture: Gesture, ticks: u32) {
    run.act(run.newest_tick(), gesture);
    run.run_to(run.newest_tick() + ticks);
}

fn stall(run: &mut LiveRun, ticks: u32) {
    act_then_run(run, Gesture::Stall(true), ticks);
    act_then_run(run, Gesture::Stall(false), 400);
}

fn met(run: &LiveRun) -> Vec<Goal> {
    Goal::ALL.into_iter().filter(|&goal| run.goals().is_met(goal)).collect()
}

fn every(run: &LiveRun) -> u8 {
    run.sample_at(u32::MAX).consume_every
}

#[test]
fn a_run_made_in_pieces_is_the_run_made_at_once() {
    for preset in &PRESETS {
        let whole = simulate(&preset.settings());
        let mut live = LiveRun::new(preset.settings(), 0);
        (0..whole.settings.ticks() as u32).step_by(7).for_each(|tick| live.run_to(tick));
        live.run_to(whole.settings.ticks() as u32);
        assert_eq!(live.samples(), whole.samples, "{}", preset.id);
        assert_eq!(met(&live), [], "{} met a goal with no hand on it", preset.id);
    }
}

#[test]
fn left_alone_it_backs_off_once_meets_no_goal_and_needs_no_more_memory_in_an_hour() {
    let mut run = settled();
    let (address, an_hour) = (run.samples().as_ptr(), 878_906);
    assert_eq!((every(&run), underruns(run.samples()).count()), (2, 1));
    run.run_to(an_hour);
    assert_eq!((every(&run), met(&run), run.samples().as_ptr()), (2, vec![], address));
    assert!(run.samples().len() < 40_000);
}

#[test]
fn the_reserve_outlasts_a_stall_of_its_own_length_and_no_more() {
    let reserve = 2 * u32::from(settled().sample_at(SETTLED).fill);
    let outcome = |ticks| {
        let mut run = settled();
        stall(&mut run, ticks);
        (every(&run), met(&run), run.goals().longest_stall_survived)
    };
    assert_eq!(outcome(10), (2, vec![], 10));
    assert_eq!(outcome(reserve - 8), (2, vec![Goal::SurviveAStall], reserve - 8));
    assert_eq!(outcome(reserve + 3), (3, vec![Goal::SettleAtThree], 0));
}

#[test]
fn a_slower_main_settles_at_three_only_if_it_can_keep_up_with_that() {
    for (wait, ends_at, goals) in [(10_000, 3, vec![Goal::SettleAtThree]), (14_000, 4, vec![])] {
        let mut run = settled();
        act_then_run(&mut run, Gesture::Wait(wait), 5_000);
        assert_eq!((every(&run), met(&run)), (ends_at, goals));
    }
}

#[test]
fn a_quick_main_runs_a_small_ring_dry_only_by_being_ragged() {
    for (raggedness, runs_dry) in [(0, false), (Gesture::MOST_RAGGEDNESS, true)] {
        let mut run = settled();
        run.act(SETTLED, Gesture::Raggedness(raggedness));
        act_then_run(&mut run, Gesture::Slots(8), 300);
        assert_eq!(run.goals().is_met(Goal::RunDryAnyway), runs_dry);
    }
}

#[test]
fn raggedness_changes_the_gaps_and_not_their_mean() {
    let measure = |percent| {
        let mut run = LiveRun::new(Settings::watchable(), 0);
        act_then_run(&mut run, Gesture::Raggedness(percent), 20_000);
        let gaps = run.samples().chunk_by(|a, b| a.made == b.made).map(<[_]>::len);
        (run.sample_at(u32::MAX).made, gaps.max().unwrap())
    };
    let [even, own, bunched] = [0, 100, 200].map(measure);
    assert!(even.0.abs_diff(own.0) < own.0 / 50 && bunched.0.abs_diff(own.0) < 20);
    assert!(even.1 < own.1 && own.1 < bunched.1, "{even:?} {own:?} {bunched:?}");
}

#[test]
fn resizing_skips_no_colour() {
    let mut run = settled();
    for slots in [4, 256, 2, 64] {
        act_then_run(&mut run, Gesture::Slots(slots), 50);
        assert_eq!(run.sample_at(u32::MAX).slots(), slots);
    }
    for sample in run.samples() {
        assert_eq!(u32::from(sample.head), sample.next_item % u32::from(sample.slots()));
    }
}

#[test]
fn a_gesture_in_the_past_replaces_what_came_after_and_the_link_gives_the_same_run() {
    let mut run = settled();
    stall(&mut run, 100);
    run.act(SETTLED + 10, Gesture::Wait(5_000));
    run.run_to(2_000);
    let hand = run.settings().get(Field::Hand);
    assert_eq!((every(&run), &*hand), (2, "stall:1@401,wait:5000@411,stall:0@411"));
    let linked = Settings::watchable().with(&[(Field::Hand, &hand)]).unwrap();
    assert_eq!(LiveRun::new(linked, 2_000).samples(), run.samples());
    for damaged in ["slots:3@1", "stall:1", "stall:1@9,stall:0@2", "ragged:201@0"] {
        assert!(Settings::default().with(&[(Field::Hand, damaged)]).is_err(), "{damaged}");
    }
}

#[test]
fn the_sentence_follows_the_story() {
    let mut run = settled();
    stall(&mut run, 100);
    let program = Program::Paced { tick_ms: 4.096, mean_wait_ms: Some(7.5) };
    let mut story: Vec<_> = run.samples().iter().map(|now| Situation::of(now, program)).collect();
    story.dedup();
    assert!(matches!(
        story[..],
        [
            Situation::FirstFill,
            Situation::Draining { .. },
            Situation::RanDry { consume_every: 2, is_stalled: false },
            Situation::KeepingUp { .. },
            Situation::Stalled,
            Situation::RanDry { consume_every: 3, is_stalled: true },
            Situation::RanDry { consume_every: 3, is_stalled: false },
            Situation::KeepingUp { .. },
        ]
    ));
}

#[test]
fn once_it_has_settled_one_led_changes_at_every_second_tick_and_the_other_unevenly() {
    let run = LiveRun::new(Settings::watchable(), 2_000);
    let gaps = |count: fn(&ringside_timing::history::Sample) -> u32| {
        let stretches = run.samples()[SETTLED as usize..].chunk_by(|a, b| count(a) == count(b));
        let lengths: Vec<_> = stretches.map(<[_]>::len).collect();
        lengths[1..lengths.len() - 1].iter().copied().collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!(gaps(|sample| sample.consumed), [2].into());
    assert_eq!(gaps(|sample| sample.made), [1, 2, 3, 4].into());
}
