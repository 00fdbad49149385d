//! The model as the scene's source: a run that goes on as it is watched, under the learner's hand.

use super::frames::use_frames;
use super::{Footage, Ghost, HoldButton, LiveScene, Move, Palette, Playhead, Zoom};
use crate::browser::prefers_reduced_motion;
use crate::widgets::{block, slider, text};
use ringside_timing::history::{Program, position_at};
use ringside_timing::{Gesture, LiveRun, MAX_TICKS, Settings};
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

/// By now the ISR has found its pace in `Settings::watchable`, and the search has scrolled off the chart.
pub const SETTLED_TICK: u32 = 600;

/// The speed slider's range of mean waits, and its step, in microseconds.
const SLOWEST_WAIT: u32 = 16_000;
const QUICKEST_WAIT: u32 = 2_000;
const WAIT_STEP: u32 = 500;
const RAGGEDNESS_STEP: usize = 10;
/// The chart shows this many ticks for each slot, which is time for the ring to fill and drain twice.
const TICKS_PER_SLOT: u32 = 10;

pub struct ModelPlayer {
    pub run: LiveRun,
    pub playhead: Playhead,
    /// Counts the times that the past was changed.
    pub revision: u32,
}

#[derive(Clone)]
pub enum Act {
    Move(Move),
    Gesture(Gesture),
    /// Other settings, run up to a tick and paused there.
    Show(Rc<Settings>, u32),
    /// Other settings, played from the start to the end of their run.
    Watch(Rc<Settings>),
    /// Other settings, played from the start with no end.
    StartFrom(Rc<Settings>),
    /// From reset, with the sliders where they are.
    StartAgain,
}

impl ModelPlayer {
    pub fn paused_at(settings: Settings, tick: u32) -> Self {
        let playhead = playhead_for(&settings, tick);
        let mut player = Self { run: LiveRun::new(settings, tick), playhead, revision: 0 };
        player.playhead.settle(player.run.samples());
        player
    }

    /// Unless the learner has asked for less motion.
    pub fn playing(mut self) -> Self {
        self.playhead.is_playing = !prefers_reduced_motion();
        self
    }

    fn act(&mut self, act: Act) {
        match act {
            Act::Move(step) => self.make(step),
            Act::Gesture(gesture) => {
                self.run.act(self.playhead.tick(), gesture);
                self.playhead.is_playing |= gesture == Gesture::Stall(true);
                self.revision += 1;
                // A gesture takes effect at the next tick, and a paused ring should show its new size.
                if matches!(gesture, Gesture::Slots(_)) && !self.playhead.is_playing {
                    self.make(Move::Step(1));
                }
            }
            Act::Show(settings, tick) => {
                let newest = tick.max(settings.ticks() as u32);
                self.restart(Settings::clone(&settings), newest);
                self.playhead.zoom = Zoom::WHOLE;
                self.make(Move::Seek(tick));
            }
            Act::Watch(settings) => {
                let end = settings.ticks() as u32;
                self.restart(Settings::clone(&settings), 0);
                self.playhead = Playhead::paused_at(0, 1.0, Zoom::spanning(end + 1));
                (self.playhead.is_playing, self.playhead.stop_at) = (true, Some(end));
            }
            Act::StartFrom(settings) => {
                self.playhead = playhead_for(&settings, 0);
                self.playhead.is_playing = true;
                self.restart(Settings::clone(&settings), 0);
            }
            Act::StartAgain => self.act(Act::StartFrom(self.as_the_sliders_are().into())),
        }
    }

    fn as_the_sliders_are(&self) -> Settings {
        let hand = self.run.settings().hand_at(self.playhead.tick() + 1);
        let mut settings = Settings { hand: Vec::new(), ..self.run.settings().clone() };
        let untouched = settings.hand_at(0);
        let wait = (hand.mean_wait_ms * 1000.0).round() as u32;
        let changes = [
            (hand.mean_wait_ms != untouched.mean_wait_ms).then_some(Gesture::Wait(wait)),
            (hand.raggedness != untouched.raggedness)
                .then_some(Gesture::Raggedness(hand.raggedness)),
            (hand.slots != untouched.slots).then_some(Gesture::Slots(hand.slots)),
        ];
        settings.hand.extend(changes.into_iter().flatten().map(|gesture| (0, gesture)));
        settings
    }

    fn restart(&mut self, settings: Settings, tick: u32) {
        self.run.start_again(settings, tick);
        self.playhead.stop_at = None;
        self.revision += 1;
    }

    fn make(&mut self, step: Move) {
        let tick_ms = self.run.settings().tick_ms();
        self.run.run_to_underrun(self.playhead.reach(step, tick_ms));
        self.playhead.make(step, self.run.samples(), tick_ms);
        self.playhead.is_playing &= self.playhead.tick() < MAX_TICKS;
    }

    /// Of the sample at the cursor.
    pub fn position(&self) -> usize {
        position_at(self.run.samples(), self.playhead.tick())
    }

    pub fn footage<'a>(&'a self, ghost: Option<Ghost<'a>>) -> Footage<'a> {
        let settings = self.run.settings();
        let mean_wait_ms = Some(settings.hand_at(self.playhead.tick()).mean_wait_ms);
        Footage {
            samples: self.run.samples(),
            revision: self.revision,
            // A printing ISR takes main's time, so its mean wait no longer says whether it keeps up.
            program: Program::Paced {
                tick_ms: settings.tick_ms(),
                mean_wait_ms: mean_wait_ms.filter(|_| !settings.isr_prints),
            },
            tick_ms: settings.tick_ms(),
            palette: Palette::Rainbow,
            ghost,
        }
    }

    pub fn scene<'a>(
        &self,
        footage: Footage<'a>,
        send: &Callback<Act>,
        controls: Html,
    ) -> LiveScene<'a> {
        LiveScene {
            footage,
            playhead: self.playhead,
            position: self.position(),
            difference: None,
            on_move: send.reform(Act::Move),
            controls,
        }
    }

    pub fn hold_button(&self, send: &Callback<Act>) -> Html {
        let is_held = self.run.settings().hand_at(self.playhead.tick() + 1).is_stalling;
        let on_hold = send.reform(|is_held| Act::Gesture(Gesture::Stall(is_held)));
        html! { <HoldButton class="live-hold main" {is_held} {on_hold} /> }
    }

    pub fn sliders(&self, send: &Callback<Act>) -> Html {
        let hand = self.run.settings().hand_at(self.playhead.tick() + 1);
        let knob =
            |label, value: usize, most: usize, words: String, gesture: fn(usize) -> Gesture| {
                let on_drag = send.reform(move |value| Act::Gesture(gesture(value)));
                let input = slider(label, value.min(most), most, words.clone(), on_drag);
                block("live-knob", [text("span", "", label), text("b", "", words), input])
            };
        let wait = (hand.mean_wait_ms * 1000.0) as u32;
        let raggedness = match hand.raggedness {
            0 => "even",
            1..50 => "a little",
            50..=120 => "ragged",
            _ => "in bunches",
        };
        let knobs = [
            knob(
                "Main's speed",
                (SLOWEST_WAIT.saturating_sub(wait) / WAIT_STEP) as usize,
                ((SLOWEST_WAIT - QUICKEST_WAIT) / WAIT_STEP) as usize,
                format!("{:.1} ms a colour", hand.mean_wait_ms),
                |steps| Gesture::Wait(SLOWEST_WAIT - steps as u32 * WAIT_STEP),
            ),
            knob(
                "Raggedness",
                usize::from(hand.raggedness) / RAGGEDNESS_STEP,
                usize::from(Gesture::MOST_RAGGEDNESS) / RAGGEDNESS_STEP,
                raggedness.into(),
                |steps| Gesture::Raggedness((steps * RAGGEDNESS_STEP) as u8),
            ),
            knob(
                "Ring size",
                hand.slots.ilog2() as usize - 1,
                7,
                format!("{} slots", hand.slots),
                |steps| Gesture::Slots(2 << steps),
            ),
        ];
        block("live-knobs", knobs)
    }
}

/// Slow enough to follow single colours in a small ring, and to see a large one fill in a few seconds.
fn playhead_for(settings: &Settings, tick: u32) -> Playhead {
    let slots = settings.hand_at(tick).slots;
    let speed = if slots <= 32 { 0.1 } else { 0.25 };
    let span = u32::from(slots.max(32)) * TICKS_PER_SLOT;
    Playhead::paused_at(tick, speed, Zoom::spanning(span))
}

#[hook]
pub fn use_model<F: FnOnce() -> ModelPlayer>(
    opening: F,
) -> (Rc<RefCell<ModelPlayer>>, Callback<Act>) {
    let player = use_mut_ref(opening);
    let redraw = use_force_update();
    let send = use_callback((), {
        let player = player.clone();
        move |act, ()| {
            player.borrow_mut().act(act);
            redraw.force_update();
        }
    });
    let is_playing = player.borrow().playhead.is_playing;
    use_frames(is_playing, send.reform(|ms| Act::Move(Move::Elapse(ms))));
    (player, send)
}
