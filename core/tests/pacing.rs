//! The adaptive consumer and the demonstration producer.
#![cfg(not(loom))]

use ringside_core::demo::{Rgb, Waits};
use ringside_core::pacing::{Backoff, Controls, PaceMemory, Pacer, Tick, tick};

fn playing() -> Controls {
    let controls = Controls::new();
    controls.store_enabled(true);
    controls
}

fn ticks_until_an_item(pacer: &mut Pacer, controls: &Controls) -> Option<u32> {
    (1..1000).find(|_| tick(pacer, controls, Backoff::AddOne, || Some(())) == Tick::Took(()))
}

#[test]
fn cycle_stands_still_while_disabled() {
    let mut pacer = Pacer::starting_at(3);
    assert_eq!(ticks_until_an_item(&mut pacer, &Controls::new()), None);
    assert_eq!(pacer.cycle, 0);
}

#[test]
fn the_modifier_adds_to_the_interval_and_saturates() {
    for (every, modifier, interval) in [(1, 0, 1), (3, 4, 7), (200, 100, 255), (255, 255, 255)] {
        let controls = playing();
        controls.set_modifier(modifier);
        assert_eq!(ticks_until_an_item(&mut Pacer::starting_at(every), &controls), Some(interval));
    }
}

#[test]
fn lowering_the_modifier_below_cycle_takes_at_once() {
    let mut pacer = Pacer { cycle: 9, consume_every: 2 };
    assert_eq!(ticks_until_an_item(&mut pacer, &playing()), Some(1));
}

#[test]
fn an_underrun_backs_off_and_stops() {
    let (mut pacer, controls) = (Pacer { cycle: 2, consume_every: 3 }, playing());
    assert_eq!(tick(&mut pacer, &controls, Backoff::Double, || None::<u8>), Tick::Underrun);
    assert_eq!(pacer, Pacer::starting_at(6));
    assert!(!controls.load_enabled());
}

#[test]
fn no_policy_ever_speeds_up() {
    let table = Backoff::Table(&[2, 5, 9]);
    assert_eq!([1, 2, 6, 9, 40].map(|every| table.raise(every)), [2, 5, 9, 9, 40]);
    for policy in [Backoff::AddOne, Backoff::Double, table] {
        assert!((0..=255).all(|every| policy.raise(every) >= every));
    }
}

#[test]
fn waits_follow_the_plain_formula() {
    for seed in [1, 2, 65_535, 65_536, 0x7FFF_FFFE] {
        let (mut waits, mut plain) = (Waits::new(seed), u64::from(seed));
        for _ in 0..50_000 {
            plain = plain * 16807 % 0x7FFF_FFFF;
            assert_eq!(u64::from(waits.next_ms()), plain % 16);
        }
    }
}

#[test]
fn colours_wrap_from_white_to_black() {
    assert_eq!(Rgb { r: 255, g: 255, b: 255 }.next(), Rgb::default());
}
