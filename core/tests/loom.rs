//! Two threads under the C11 memory model. Needs `RUSTFLAGS="--cfg loom"`, which `./dev test` sets.
#![cfg(loom)]

use loom::sync::Arc;
use loom::thread;
use ringside_core::Ring;

fn passes_items_in_order<const N: usize>(items: u32) {
    loom::model(move || {
        let ring = Arc::new(Ring::<u32, N>::new());
        let shared = Arc::clone(&ring);
        let producing = thread::spawn(move || {
            // SAFETY: this thread is the only producer.
            let mut producer = unsafe { shared.producer() };
            (0..items).filter(|&item| producer.enqueue(item).is_ok()).collect::<Vec<_>>()
        });
        // SAFETY: this thread is the only consumer.
        let mut consumer = unsafe { ring.consumer() };
        let mut received: Vec<_> = (0..items).filter_map(|_| consumer.dequeue()).collect();
        let sent = producing.join().unwrap();
        received.extend(std::iter::from_fn(|| consumer.dequeue()));
        assert_eq!(received, sent);
    });
}

#[test]
fn two_slots_are_reused_without_a_race() {
    passes_items_in_order::<2>(4);
}

#[test]
fn four_slots_wrap_without_a_race() {
    passes_items_in_order::<4>(5);
}
