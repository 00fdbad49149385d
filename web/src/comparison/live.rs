//! A trace that is still arriving, from a real board or the virtual one.

use super::{Capture, Comparison};
use crate::browser::files::Spool;
use crate::live_scene::Feed;
use crate::widgets::{TextField, alert, block, button, commit_modifier};
use ringside_board::trace::{MAX_BYTES, Reader};
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

/// Lines kept for the scene and the log: about six minutes.
const WINDOW: usize = 50_000;

struct Stream {
    capture: Capture,
    /// Everything received, up to the size that can be opened again.
    saved: Spool,
    is_in_mid_line: bool,
    /// Received while the view was paused.
    unread: Vec<u8>,
    is_paused: bool,
    /// Counts fresh starts.
    generation: u32,
}

impl Stream {
    fn new(generation: u32) -> Self {
        Self {
            capture: Capture { reader: Rc::new(Reader::with_window(WINDOW).into()), revision: 0 },
            saved: Spool::default(),
            is_in_mid_line: false,
            unread: Vec::new(),
            is_paused: false,
            generation,
        }
    }

    fn room(&self) -> usize {
        MAX_BYTES as usize - self.saved.length()
    }
}

#[derive(Clone)]
pub struct Live {
    stream: Rc<RefCell<Stream>>,
    redraw: UseForceUpdateHandle,
}

#[hook]
pub fn use_live() -> Live {
    Live { stream: use_mut_ref(|| Stream::new(0)), redraw: use_force_update() }
}

impl Live {
    pub fn push(&self, bytes: &[u8]) {
        let stream = &mut *self.stream.borrow_mut();
        let room = stream.room();
        stream.saved.append(&bytes[..bytes.len().min(room)]);
        stream.is_in_mid_line = bytes.last().map_or(stream.is_in_mid_line, |&last| last != b'\n');
        stream.unread.extend(bytes);
        stream.is_paused &= stream.unread.len() < MAX_BYTES as usize;
        if !stream.is_paused && !stream.unread.is_empty() {
            stream.capture.reader.borrow_mut().push(&std::mem::take(&mut stream.unread));
            stream.capture.revision += 1;
        }
        self.redraw.force_update();
    }

    /// Keeps a line that was cut off apart from whatever comes next.
    pub fn mark_break(&self) {
        if self.stream.borrow().is_in_mid_line {
            self.push(b"\r\n");
        }
    }

    pub fn clear(&self) {
        self.stream.replace_with(|old| Stream::new(old.generation + 1));
        self.redraw.force_update();
    }

    pub fn is_empty(&self) -> bool {
        self.stream.borrow().saved.length() == 0
    }

    /// Shows what the board last reported, and sends what the user enters.
    pub fn modifier_field(&self, send: Callback<u8>) -> Html {
        let stream = self.stream.borrow();
        let reader = stream.capture.reader.borrow();
        let value = reader.report().samples.last().map_or(0, |sample| sample.modifier);
        html! { <TextField label="Modifier (extra ticks)" value={value.to_string()} commit={commit_modifier(send)} /> }
    }

    pub fn save_button(&self) -> Html {
        let stream = self.stream.clone();
        let save = move || stream.borrow().saved.download("ringside-capture.log", "text/plain");
        button("Save the capture").enabled(!self.is_empty()).on(save)
    }

    /// Pauses the view alone, or lets it go on. Reading goes on all the while.
    pub fn set_running(&self, is_running: bool) {
        self.stream.borrow_mut().is_paused = !is_running;
        self.push(&[]);
    }

    /// For a board that cannot itself be paused.
    pub fn feed(&self) -> Feed {
        let live = self.clone();
        let on_run = Callback::from(move |is_running| live.set_running(is_running));
        Feed { is_running: !self.stream.borrow().is_paused, on_run }
    }

    pub fn view(
        &self,
        source: &'static str,
        feed: Option<Feed>,
        board: Option<Html>,
        controls: Html,
    ) -> Html {
        let stream = self.stream.borrow();
        let full = (stream.room() == 0).then_some(
            "The capture has reached 64 MB, so only that much can be saved. Checking goes on.",
        );
        let comparison = html! {
            <Comparison key={stream.generation} capture={stream.capture.clone()} {source} {feed} {board} {controls} is_open=true />
        };
        block("stack", [alert(full), block("", [comparison])])
    }
}
