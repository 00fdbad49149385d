//! The course's sketch as the scene's source. It prints nothing, so its ring is read from the chip's memory.

use super::emulator::Snapshot;
use crate::live_scene::{
    Feed, Footage, LiveScene, Palette, Playhead, Zoom, play_button, single_steps, use_chart,
    use_playback,
};
use ringside_timing::history::{Phase, Program, Sample, position_at};
use serde::Deserialize;
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

/// The unit of the samples' time. The sketch's own timer is far slower.
const TICK_MS: f64 = 10.0;
const TICKS_SHOWN: u32 = 1_500;
/// Ten minutes, in which fewer colours are made than are kept.
const TICKS_KEPT: u32 = 60_000;
const COLOURS_KEPT: usize = 4_096;

/// As `tools/avr/listing.js` writes it. The first three are addresses in SRAM.
#[derive(PartialEq, Deserialize)]
pub struct SketchRing {
    head: usize,
    tail: usize,
    items: usize,
    slots: u8,
}

#[derive(Default)]
pub struct Watch {
    samples: Vec<Sample>,
    /// By the item's number, round and round.
    colours: Vec<[u8; 3]>,
}

impl Watch {
    /// Snapshots come far more often than the ring goes round.
    pub fn note(&mut self, ring: &SketchRing, chip: &Snapshot, hz: u32) {
        let before = self.samples.last().copied();
        let [head, tail] = [ring.head, ring.tail].map(|address| chip.data[address] % ring.slots);
        let between = |from: u8, to: u8| (to + ring.slots - from) % ring.slots;
        let taken = between(before.map_or(0, |before| before.head), head);
        let consumed = before.map_or(0, |before| before.consumed) + u32::from(taken);
        let fill = between(head, tail);
        let made = consumed + u32::from(fill);

        self.colours.resize(COLOURS_KEPT, [0; 3]);
        for item in before.map_or(0, |before| before.made)..made {
            let address = ring.items + 3 * (item % u32::from(ring.slots)) as usize;
            self.colours[item as usize % COLOURS_KEPT].copy_from_slice(&chip.data[address..][..3]);
        }
        let tick = (chip.cycles / f64::from(hz) * 1000.0 / TICK_MS) as u32;
        self.samples.pop_if(|last| last.tick == tick);
        self.samples.drain(..position_at(&self.samples, tick.saturating_sub(TICKS_KEPT)));
        self.samples.push(Sample {
            tick,
            consumed,
            next_item: consumed,
            made,
            head,
            fill,
            capacity: ring.slots - 1,
            consume_every: 1,
            modifier: 0,
            cycle: 0,
            phase: if taken > 0 { Phase::Took } else { Phase::Counting },
            is_stalled: chip.is_button_held,
        });
    }

    pub fn is_empty(&self) -> bool {
        self.samples.is_empty()
    }
}

#[derive(Properties)]
pub struct SketchSceneProps {
    /// Is not empty.
    pub watch: Rc<RefCell<Watch>>,
    pub feed: Feed,
    pub controls: Html,
}

/// It is redrawn whenever its page is.
impl PartialEq for SketchSceneProps {
    fn eq(&self, _: &Self) -> bool {
        false
    }
}

#[component]
pub fn SketchScene(props: &SketchSceneProps) -> Html {
    let watch = props.watch.borrow();
    let footage = Footage {
        samples: &watch.samples,
        revision: 0,
        program: Program::Unpaced,
        tick_ms: TICK_MS,
        palette: Palette::Listed(&watch.colours),
        ghost: None,
    };
    let opening = || Playhead::paused_at(0, 1.0, Zoom::spanning(TICKS_SHOWN));
    let (playhead, on_move) = use_playback(&footage, Some(&props.feed), opening);
    let chart = use_chart();
    let position = position_at(footage.samples, playhead.tick());
    let controls = [
        play_button(playhead.is_playing, &on_move),
        single_steps(&footage, position, None),
        props.controls.clone(),
    ];
    let controls = controls.into_iter().collect();
    LiveScene { footage, playhead, position, difference: None, on_move, controls }.html(&chart)
}
