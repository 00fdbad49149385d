mod support;

use ringside_scene::{Activity, Centre, Figure, LineMark, Scene};
use ringside_scheduler::{Actor, decode, encode};
use ringside_stepper::checker::{DEFAULT_STATE_LIMIT, Search};
use ringside_stepper::listing::{Language, Listing};
use ringside_stepper::{Setup, Side};
use ringside_teaching::course::exercise::{
    Judgement, Line, OF_BYTES, PUZZLES, SHUFFLED, judge_order, line_at,
};
use ringside_teaching::course::{BEATS, Miss, Position, Prediction, Press, Reveal, Sweep};
use ringside_teaching::view::{Naming, Sheet, scene};

fn after(id: &str, letters: &str) -> Position {
    Position::named(id).unwrap().after_letters(letters).unwrap()
}

fn drawn(position: &Position, language: Language) -> Scene {
    let sheet = Sheet::new(position.run().setup(), language, Naming::default());
    scene(position.run(), &sheet, position.beat().reveal)
}

fn every_position() -> Vec<Position> {
    std::iter::successors(Some(Position::at(0)), Position::forward).take(500).collect()
}

#[test]
fn a_clicker_goes_through_every_beat_and_back() {
    let forward = every_position();
    let done: Vec<_> = forward.iter().filter(|at| at.is_done()).map(|at| at.beat()).collect();
    assert_eq!(done, BEATS.iter().filter(|beat| !beat.is_aside).collect::<Vec<_>>());
    let mut backward: Vec<_> =
        std::iter::successors(forward.last().cloned(), Position::back).collect();
    backward.reverse();
    assert_eq!(backward, forward);
}

#[test]
fn every_step_lights_a_line_in_both_languages() {
    for position in every_position() {
        let accesses = position.run().past().last().map_or(0, |step| step.accesses.len());
        for language in [Language::C, Language::Rust] {
            let panes = drawn(&position, language).code.panes;
            let lit = panes
                .iter()
                .flat_map(|pane| &pane.lines)
                .filter(|line| line.mark == LineMark::Latest);
            assert_eq!(lit.count(), accesses.min(1), "{}", position.beat().id);
        }
    }
}

#[test]
fn each_way_of_sharing_one_colour_does_what_its_text_says() {
    let verdicts = [("torn", "fails"), ("lock", "safe"), ("mutex", "hangs"), ("ready", "safe")];
    for (id, verdict) in verdicts {
        let setup = *after(id, "").run().setup();
        assert_eq!(Search::new(setup, DEFAULT_STATE_LIMIT).finish().key(), verdict, "{id}");
        support::c::compile_for_avr(&Listing::new(&setup).file(Language::C));
    }
    let picture = |id, letters| drawn(&after(id, letters), Language::C).picture;
    assert_eq!(picture("torn", "mmi").shown.unwrap().colour, [0x1E, 0xC8, 0x3C]);
    assert_eq!(
        picture("lock", "mmi").badges.iter().map(|badge| badge.activity).collect::<Vec<_>>(),
        [Activity::Masking, Activity::Waiting]
    );
    assert_eq!(picture("lock", "mmimmm").shown.unwrap().label, "cyan");
    assert!(after("mutex", "mmi").after_letters("m").is_none());
    let lost =
        drawn(&after("lost", "pppi"), Language::C).went_in.into_iter().filter(|item| item.is_wrong);
    assert_eq!(lost.map(|item| item.label).collect::<Vec<_>>(), ["yellow", "violet"]);
}

#[test]
fn a_comparison_lights_both_pointers_and_its_result() {
    for (id, letters, expected) in [
        ("empty", "i", "empty"),
        ("room", "mim", "room"),
        ("spare", "pp", "full"),
        ("give-back", "s", "an item"),
    ] {
        let Figure::Ring(ring) = drawn(&after(id, letters), Language::C).picture.figure else {
            panic!()
        };
        assert!(matches!(ring.centre, Centre::Test { result, .. } if result == expected), "{id}");
        assert_eq!(ring.pointers.iter().filter(|pointer| pointer.is_lit).count(), 2);
    }
}

#[test]
fn the_questions_have_the_answers_that_their_text_explains() {
    use Prediction::*;
    let questions = every_position().into_iter().filter_map(|position| position.question());
    let answers: Vec<_> =
        questions.filter(|question| question.1).map(|question| question.0).collect();
    assert_eq!(answers, [TakesAnItem, TakesNothing, BacksOff]);
}

#[test]
fn no_press_makes_more_steps_than_one_call_has() {
    for pair in every_position().windows(2).filter(|pair| pair[0].beat() == pair[1].beat()) {
        assert!(pair[1].run().cursor() - pair[0].run().cursor() <= 7);
    }
    assert!(BEATS.iter().filter(|beat| beat.chapter == 3).all(|beat| beat.reveal < Reveal::Code));
}

/// The schedules are those that the first release drew for `beat=0` to `beat=10`.
#[test]
fn a_version_1_walkthrough_link_shows_the_same_run() {
    let (plain, paced) = ("imimimimimims6", "m6im6im6im2mm3im6iiiiim21ii");
    for (beat, cursor) in [0, 1, 2, 6, 8, 10, 12, 6, 23, 35, 62].into_iter().enumerate() {
        let position = Position::of_walkthrough(beat).unwrap();
        let whole = decode(if beat < 7 { plain } else { paced }).unwrap();
        assert_eq!(encode(position.run().choices()), encode(&whole[..cursor]), "beat {beat}");
        assert_eq!(
            (position.run().setup().paced, position.run().setup().start.passed),
            (beat >= 7, u16::from(beat >= 7))
        );
        let onward = std::iter::successors(Some(position.clone()), Position::forward);
        let stretch = |at: &Position| (at.beat().chapter, at.beat().is_aside);
        let end = onward.take_while(|at| stretch(at) == stretch(&position)).last().unwrap();
        assert_eq!(end.run().choices(), whole);
    }
}

#[test]
fn the_sketch_holds_the_very_listing_that_the_course_shows() {
    let listing = Listing::new(&Setup::plain(16, Side::Main)).file(Language::C);
    assert!(include_str!("../../firmware/sketch/Colours/Colours.ino").contains(&listing));
}

#[test]
fn a_released_chapter_link_opens_the_step_that_it_opened() {
    let ids: Vec<_> =
        (1..=7).map(|chapter| Position::of_chapter_link(chapter).unwrap().beat().id).collect();
    assert_eq!(ids, ["share", "lock", "queue", "empty", "reserve", "sketch", "wire"]);
}

/// Each with the schedule that it showed while it was on the course's main path.
#[test]
fn a_link_to_a_step_that_has_moved_shows_the_same_run() {
    for (id, letters, schedule) in [
        ("challenge", "mmmimipi", "m3imim2i"),
        ("owners", "pss", "m6s2"),
        ("third-byte", "mi", "imimimimimi"),
        ("publish", "ms", "imimimimimims"),
        ("give-back", "sssss", "imimimimimims6"),
        ("rules", "", "imimimimimims6"),
        ("spot", "", ""),
        ("taking-turns", "ssri", "s2ri"),
        ("taking-turns", "ssrir", "s2rir"),
    ] {
        let position = after(id, letters);
        assert_eq!(encode(position.run().choices()), schedule, "{id}");
        assert_eq!(position.run().setup().start.passed, 0);
    }
}

#[test]
fn the_chip_runs_a_waiting_interrupt_by_itself() {
    let waiting = after("taking-turns", "ssr");
    let finished = waiting.after(Press::Fire).unwrap();
    assert!(finished.is_done());
    assert_eq!(finished.run().machine().length(), 2);
    assert_eq!(finished.back(), Some(waiting));
}

#[test]
fn two_callbacks_share_no_box() {
    let scene = drawn(&after("halves", "xxixxr"), Language::C);
    assert_eq!((scene.picture.shown, scene.came_out.len()), (None, 4));
}

#[test]
fn the_listings_in_which_main_consumes_are_drawn_so() {
    for puzzle in &PUZZLES {
        let main_produces =
            drawn(&after(puzzle.id, ""), Language::C).picture.producer == Actor::Main;
        assert_eq!(main_produces, puzzle.header().contains("enqueue"), "{}", puzzle.id);
    }
}

#[test]
fn an_interrupt_at_the_wrong_moment_is_told_apart() {
    let misses = ["i", "mmmi", "mi", "m"].map(|letters| after("torn", letters).miss());
    assert_eq!(misses, [Some(Miss::Early), Some(Miss::Late), None, None]);
    assert!(!after("challenge", "pipi").is_done(), "whole colours are no attempt to tear one");
}

#[test]
fn the_sweep_tears_the_shared_colour_in_two_gaps_and_the_ring_in_none() {
    for language in [Language::C, Language::Rust] {
        let [colour, ring] = Sweep::both(language);
        assert_eq!((colour.harms, ring.harms), (vec![false, true, true, false], vec![false; 7]));
    }
}

fn compiles(header: &str, lines: &[Line]) {
    let body: String = lines.iter().map(|line| line.text()).collect();
    let ring = Listing::new(&Setup { program: &OF_BYTES, ..Setup::plain(4, Side::Main) })
        .file(Language::C);
    support::c::compile_for_avr(&format!(
        "{ring}{} {body} return true; }}",
        header.replace("queue(", "queue_again(")
    ));
}

#[test]
fn an_order_is_safe_exactly_if_it_publishes_last() {
    let (mut random, mut judged) = (fastrand::Rng::with_seed(1), Vec::new());
    for _ in 0..2_000 {
        let mut order = SHUFFLED;
        random.shuffle(&mut order);
        if judged.contains(&order) {
            continue;
        }
        judged.push(order);
        match judge_order(&order) {
            Judgement::DoesNotCompile(name) => assert!(["at", "next"].contains(&name)),
            Judgement::Safe => {
                assert_eq!(order[4], Line::Publish);
                compiles("bool enqueue(uint8_t item) {", &order);
            }
            Judgement::Breaks(run) => assert!(
                order[4] != Line::Publish
                    && run.fault().is_some()
                    && line_at(&order, &run).is_some(),
                "{order:?}"
            ),
        }
    }
    assert_eq!(judged.len(), 120);
}

#[test]
fn each_puzzle_breaks_until_its_faulty_line_is_marked() {
    for puzzle in &PUZZLES {
        compiles(puzzle.header(), puzzle.lines);
        let is_right = |&&line: &&Line| matches!(puzzle.judge(line), Judgement::Safe);
        assert!((1..=2).contains(&puzzle.lines.iter().filter(is_right).count()), "{}", puzzle.id);
    }
}
