mod support;

use ringside_sim::interleaving::checker::{DEFAULT_STATE_LIMIT, Search};
use ringside_sim::interleaving::scheduler::{decode, encode};
use ringside_sim::interleaving::stepper::{Setup, Side};
use ringside_sim::teaching::course::{BEATS, Position, Prediction, Reveal};
use ringside_sim::teaching::listing::{Language, Listing};
use ringside_sim::teaching::scene::{Activity, Centre, Figure, LineMark, Scene};
use ringside_sim::teaching::view::{Naming, Sheet, scene};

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
    assert_eq!(done, BEATS.iter().collect::<Vec<_>>());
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
    assert_eq!(answers, [TakesNothing, TakesAnItem, TakesNothing, BacksOff]);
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
        let end =
            onward.take_while(|at| at.beat().chapter == position.beat().chapter).last().unwrap();
        assert_eq!(end.run().choices(), whole);
    }
}

#[test]
fn the_sketch_holds_the_very_listing_that_the_course_shows() {
    let listing = Listing::new(&Setup::plain(16, Side::Main)).file(Language::C);
    assert!(include_str!("../../firmware/sketch/Colours/Colours.ino").contains(&listing));
}
