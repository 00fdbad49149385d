//! Calls this ring and `heapless::spsc` on the same items, so that a benchmark can count the cycles
//! in each of the four functions below.
#![no_std]
#![no_main]

use core::hint::black_box;
use heapless::spsc;
use ringside_core::demo::{Rgb, SLOTS};
use ringside_core::{Consumer, Producer, Ring};

// Both get their handle by pointer, so neither gains from a constant address.
#[unsafe(no_mangle)]
#[inline(never)]
fn ringside_enqueue(producer: &mut Producer<Rgb, SLOTS>, item: Rgb) -> bool {
    producer.enqueue(item).is_ok()
}

#[unsafe(no_mangle)]
#[inline(never)]
fn ringside_dequeue(consumer: &mut Consumer<Rgb, SLOTS>) -> Option<Rgb> {
    consumer.dequeue()
}

#[unsafe(no_mangle)]
#[inline(never)]
fn heapless_enqueue(producer: &mut spsc::Producer<Rgb>, item: Rgb) -> bool {
    producer.enqueue(item).is_ok()
}

#[unsafe(no_mangle)]
#[inline(never)]
fn heapless_dequeue(consumer: &mut spsc::Consumer<Rgb>) -> Option<Rgb> {
    consumer.dequeue()
}

#[avr_device::entry]
fn main() -> ! {
    let mut ring = Ring::<Rgb, SLOTS>::new();
    let mut queue = spsc::Queue::<Rgb, SLOTS>::new();
    let (mut our_producer, mut our_consumer) = ring.split();
    let (mut their_producer, mut their_consumer) = queue.split();
    // SAFETY: no critical section is open.
    unsafe { avr_device::interrupt::enable() };
    let mut item = Rgb::default();
    loop {
        item = item.next();
        assert!(ringside_enqueue(black_box(&mut our_producer), item));
        assert!(heapless_enqueue(black_box(&mut their_producer), item));
        assert!(ringside_dequeue(black_box(&mut our_consumer)) == Some(item));
        assert!(heapless_dequeue(black_box(&mut their_consumer)) == Some(item));
    }
}

#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
