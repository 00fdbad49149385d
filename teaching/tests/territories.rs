//! Chapter 4's argument, and each thing that its steps say of their pictures.

mod support;

use ringside_scene::{Figure, Ground, LineMark, Ring, Scene, SlotState, Territories};
use ringside_scheduler::{Actor, Choice, Fault, Tag};
use ringside_stepper::listing::Language;
use ringside_stepper::{Outcome, Place, Run, Setup, Side};
use ringside_teaching::course::{Extra, Focus, Position, Reveal};
use ringside_teaching::view::{
    Naming, Sheet, WAIT_AS_COMPILED, WAIT_AS_WRITTEN, scene, territory_scene,
};

use Ground::{Consumers, Producers, Unseen};

fn after(id: &str, letters: &str) -> Position {
    Position::named(id).unwrap().after_letters(letters).unwrap()
}

fn drawn_in(position: &Position, language: Language) -> Option<Scene> {
    let Extra::Territories(focus) = position.beat().extra else { return None };
    let sheet = Sheet::new(position.run().setup(), language, Naming::default());
    Some(territory_scene(position, position.run(), &sheet, focus))
}

fn drawn(id: &str, letters: &str) -> Scene {
    drawn_in(&after(id, letters), Language::C).unwrap()
}

fn ring(scene: &Scene) -> &Ring {
    let Figure::Ring(ring) = &scene.picture.figure else { panic!("there is no ring") };
    ring
}

fn grounds(scene: &Scene) -> Vec<Ground> {
    let territories = Territories::of(ring(scene)).unwrap();
    (0..territories.slots).map(|slot| territories.ground(slot)).collect()
}

fn course() -> impl Iterator<Item = Position> {
    std::iter::successors(Some(Position::at(0)), Position::forward)
}

/// Every schedule of this many single accesses, from each place at which a ring can rest.
#[test]
fn each_side_keeps_to_its_own_ground_and_can_only_give_it_away() {
    fn explore(run: &Run, sheet: &Sheet, depth: usize, steps_seen: &mut usize) {
        let before = grounds(&scene(run, sheet, Reveal::Code));
        for choice in [Choice::Main, Choice::ISR_ACCESS].into_iter().filter(|_| depth > 0) {
            let mut next = run.clone();
            if next.choose(choice).is_err() {
                continue;
            }
            let step = next.past().last().unwrap();
            let is_own = |ground: Ground| (ground == Consumers) == (step.actor == Actor::ISR);
            if let Place::Slot { index, .. } = step.accesses[0].place {
                let ground = before[usize::from(index)];
                assert!(is_own(ground) && ground != Unseen, "{:?}", next.choices());
            }
            let now = grounds(&scene(&next, sheet, Reveal::Code));
            let takes_ground = before.iter().zip(now).any(|(&was, is)| !is_own(was) && is_own(is));
            assert!(!takes_ground, "{:?}", next.choices());
            *steps_seen += 1;
            explore(&next, sheet, depth - 1, steps_seen);
        }
    }
    let mut steps_seen = 0;
    for (passed, waiting) in (0..4).flat_map(|passed| (0..4).map(move |waiting| (passed, waiting)))
    {
        let mut setup = Setup::plain(4, Side::Main);
        (setup.start.passed, setup.start.waiting) = (passed, waiting);
        let sheet = Sheet::new(&setup, Language::C, Naming::default());
        explore(&Run::new(setup), &sheet, 14, &mut steps_seen);
    }
    assert!(steps_seen > 5_000, "{steps_seen}");
}

#[test]
fn the_isr_takes_the_older_item_and_never_sees_the_half_written_one() {
    let scene = drawn("half-written", "mimi");
    assert_eq!(ring(&scene).slots[2].state, SlotState::Writing);
    assert_eq!(grounds(&scene), [Producers; 4]);
    assert_eq!(scene.came_out.last().unwrap().label, "2");
    assert_eq!(grounds(&drawn("handover", "m"))[2], Producers);
    assert_eq!(grounds(&drawn("handover", "mm"))[2], Consumers);
}

#[test]
fn an_old_copy_of_head_only_hides_ground_that_is_mains() {
    assert_eq!(grounds(&drawn("old-copy", "mm")), [Consumers, Consumers, Producers, Producers]);
    assert_eq!(grounds(&drawn("old-copy", "mmi")), [Unseen, Consumers, Producers, Producers]);
}

#[test]
fn at_worst_an_old_copy_makes_main_try_again() {
    let mut setup = Setup::plain(4, Side::Main);
    setup.start.waiting = 3;
    let mut run = Run::new(setup);
    run.extend(&[&[Choice::Main; 2][..], &[Choice::ISR], &[Choice::Main; 6]].concat()).unwrap();
    let outcomes = [1, 8].map(|step| run.past()[step].outcome);
    assert_eq!(outcomes, [Some(Outcome::Full), Some(Outcome::Accepted(Tag(4)))]);
}

#[test]
fn in_any_gap_both_items_come_out_whole_and_a_link_holds_the_moment() {
    let start = after("any-gap", "");
    for gap in 0..=6 {
        let moved = start.with_gap(gap).unwrap();
        assert_eq!((moved.gap(), moved.presses().len()), (gap, gap));
        let end = moved.scrubbed_to(usize::MAX);
        assert!(end.is_done() && end.run().fault().is_none());
        assert_eq!(end.run().machine().ledger.delivered[0], 2);
        assert_eq!(after("any-gap", &end.letters()), end);
        assert_eq!(end.back().unwrap().gap(), gap);
    }
    assert_eq!(start.with_gap(7), None);
    assert_eq!(after("old-copy", "").after_letters("1m"), None);
}

#[test]
fn each_broken_rule_ends_in_the_harm_that_its_text_names() {
    let fault = |id, letters| after(id, letters).run().fault().unwrap();
    assert_eq!(grounds(&drawn("tail-first", "m"))[1], Consumers);
    let Fault::Torn(taken) = fault("tail-first", "mmi") else { panic!("nothing tore") };
    assert_eq!(taken.bytes(), [Tag(2), Tag::NONE, Tag::NONE]);

    assert!(drawn("two-writers", "iim").sentence.starts_with("Main moves head from 2 to 1."));
    assert_eq!(fault("two-writers", "iimi"), Fault::Repeated(Tag(2)));

    let tails = ["", "m"].map(|letters| after("two-bytes", letters).run().machine().memory.tail);
    assert_eq!(tails, [255, 511]);
    assert_eq!(fault("two-bytes", "mii"), Fault::NeverWritten);
    assert!(drawn("two-bytes", "mii").sentence.starts_with("The ISR reads slot 256,"));

    assert_eq!(fault("volatile", "pipii"), Fault::Hang);
    assert_eq!(grounds(&drawn("volatile", "pipii")), [Unseen, Unseen, Unseen, Producers]);
}

#[test]
fn without_volatile_a_real_compiler_loads_head_once_and_waits_on_the_copy() {
    let compiled = |qualifier: &str, lines: &[&str]| {
        let source = format!(
            "#include <stdint.h>\n{qualifier} uint8_t head;\nvoid wait(uint8_t next) {{\n{}\n}}",
            lines.join("\n")
        );
        let assembly = support::c::avr_assembly(&source);
        let code = &assembly[assembly.find("wait:").unwrap()..];
        let loop_start =
            code.lines().position(|line| line.starts_with(".L") && line.ends_with(':'));
        let load = code.lines().position(|line| line.contains("lds") && line.contains("head"));
        load.unwrap() > loop_start.unwrap()
    };
    let loads_at_every_turn = [
        compiled("volatile", &WAIT_AS_WRITTEN),
        compiled("", &WAIT_AS_WRITTEN),
        compiled("volatile", &WAIT_AS_COMPILED),
    ];
    assert_eq!(loads_at_every_turn, [true, false, false]);
}

#[test]
fn the_few_lines_on_the_screen_include_each_that_main_runs() {
    for position in course().filter(|position| !position.presses().is_empty()) {
        let Extra::Territories(Focus::Filling | Focus::Testing | Focus::Waiting) =
            position.beat().extra
        else {
            continue;
        };
        for language in [Language::C, Language::Rust] {
            let scene = drawn_in(&position, language).unwrap();
            let lines: Vec<_> = scene.code.panes.iter().flat_map(|pane| &pane.lines).collect();
            let is_lit = lines.iter().any(|line| line.mark == LineMark::Latest);
            assert!(lines.len() <= 5, "{}", position.beat().id);
            assert_eq!(is_lit, scene.actor == Some(Actor::Main), "{}", position.beat().id);
        }
    }
}

#[test]
fn a_free_slot_has_no_paint_to_mistake_for_an_owners() {
    for scene in course().filter_map(|position| drawn_in(&position, Language::C)) {
        let slots = ring(&scene).slots.iter();
        let mut free =
            slots.filter(|slot| matches!(slot.state, SlotState::Free | SlotState::Spare));
        assert!(free.all(|slot| slot.colour.is_none() && slot.bytes.is_none()));
    }
}

#[test]
fn the_whole_argument_is_made_within_67_presses() {
    let presses = course().position(|at| at.beat().id == "old-copy" && at.is_done()).unwrap();
    assert!(presses <= 67, "{presses}");
}
