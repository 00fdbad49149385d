//! The ring against a `VecDeque`, and across real threads.
#![cfg(not(loom))]

use ringside_core::Ring;
use std::collections::VecDeque;

fn behaves_like_a_deque<const N: usize>() {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut ring = Ring::<[u32; 3], N>::new();
        let (mut producer, mut consumer) = ring.split();
        let mut model = VecDeque::new();
        let producer_share = random.u8(20..=80);
        for _ in 0..3000 {
            if random.u8(..100) < producer_share {
                let item = [random.u32(..); 3];
                let expected = if model.len() < N - 1 { Ok(()) } else { Err(item) };
                assert_eq!(producer.enqueue(item), expected, "seed {seed}");
                model.extend(expected.map(|()| item));
            } else {
                assert_eq!(consumer.dequeue(), model.pop_front(), "seed {seed}");
            }
            assert_eq!(consumer.waiting(), model.len());
            assert_eq!(producer.room(), N - 1 - model.len());
        }
    }
}

#[test]
fn every_extreme_size_behaves_like_a_deque() {
    behaves_like_a_deque::<2>();
    behaves_like_a_deque::<4>();
    behaves_like_a_deque::<128>();
    behaves_like_a_deque::<256>();
}

#[test]
fn wide_items_cross_threads_whole_and_in_order() {
    let mut ring = Ring::<[u64; 8], 16>::new();
    let (mut producer, mut consumer) = ring.split();
    let received = std::thread::scope(|scope| {
        scope.spawn(move || {
            for number in 0..20_000 {
                while producer.enqueue([number; 8]).is_err() {
                    std::thread::yield_now();
                }
            }
        });
        let mut received = Vec::new();
        while received.len() < 20_000 {
            match consumer.dequeue() {
                Some(item) => received.push(item),
                None => std::thread::yield_now(),
            }
        }
        received
    });
    assert!(received.into_iter().eq((0..20_000).map(|number| [number; 8])));
}
