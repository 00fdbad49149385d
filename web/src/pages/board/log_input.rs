//! Paste, drop, open or pick a log, and read it in slices.

use crate::browser::{self, files};
use crate::comparison::Capture;
use crate::widgets::hooks::use_dropped_files;
use crate::widgets::{alert, block, button, file_picker, progress_bar, text};
use ringside_board::trace::{Reader, check_size};
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, File, HtmlInputElement};
use yew::prelude::*;

const SLICE: usize = 256 * 1024;
/// A text box crawls with more than this in it, so a longer paste goes straight to the reader.
const LONGEST_IN_BOX: usize = 300_000;
const SAMPLES: [(&str, &str); 5] = [
    ("16mhz", "16 MHz"),
    ("18432khz", "18.432 MHz"),
    ("stalled", "With a stall"),
    ("torn-item", "One item altered"),
    ("printing-c", "C, printing from the ISR"),
];

#[derive(Clone, PartialEq)]
enum Activity {
    Idle,
    Reading { done: usize, total: usize },
    Refused(String),
}

#[derive(Properties, PartialEq)]
pub struct LogInputProps {
    /// Gets the log that was read and its name, or `None` when the box is emptied.
    pub on_log: Callback<Option<(Capture, AttrValue)>>,
    /// A file has been chosen or dropped, and is about to be read.
    pub on_open: Callback<()>,
}

#[derive(Clone)]
struct Loader {
    activity: UseStateSetter<Activity>,
    /// Counts loads, so that a newer one stops an older.
    latest: Rc<RefCell<u32>>,
    on_log: Callback<Option<(Capture, AttrValue)>>,
}

impl Loader {
    fn load(
        &self,
        source: String,
        scrolls: bool,
        bytes: impl Future<Output = Result<Vec<u8>, String>> + 'static,
    ) {
        let (loader, bytes) = (self.clone(), Box::pin(bytes));
        browser::spawn(async move { loader.read(source, scrolls, bytes).await });
    }

    async fn read(
        &self,
        source: String,
        scrolls: bool,
        bytes: std::pin::Pin<Box<dyn Future<Output = Result<Vec<u8>, String>>>>,
    ) {
        let ticket = self.latest.replace_with(|count| *count + 1) + 1;
        let bytes =
            match bytes.await.and_then(|bytes| refuse_large(bytes.len() as f64).map(|()| bytes)) {
                Ok(bytes) => bytes,
                Err(message) => return self.activity.set(Activity::Refused(message)),
            };
        let mut reader = Reader::default();
        for (number, slice) in bytes.chunks(SLICE).enumerate() {
            if number > 0 {
                self.activity.set(Activity::Reading { done: number * SLICE, total: bytes.len() });
                browser::let_page_breathe().await;
            }
            if *self.latest.borrow() != ticket {
                return;
            }
            reader.push(slice);
        }
        reader.finish();
        self.activity.set(Activity::Idle);
        self.on_log
            .emit(Some((Capture { reader: Rc::new(reader.into()), revision: 0 }, source.into())));
        if scrolls {
            browser::let_page_breathe().await;
            browser::scroll_to(".result");
        }
    }

    fn open(&self, file: File) {
        self.load(file.name(), true, async move {
            refuse_large(file.size())?;
            files::read(&file).await
        });
    }

    fn take_text(&self, text: String, scrolls: bool) {
        self.load("Pasted text".into(), scrolls, async { Ok(text.into_bytes()) });
    }
}

fn refuse_large(bytes: f64) -> Result<(), String> {
    check_size(bytes as u64).map_err(|error| error.to_string())
}

#[component]
pub fn LogInput(LogInputProps { on_log, on_open }: &LogInputProps) -> Html {
    let activity = use_state(|| Activity::Idle);
    let loader =
        Loader { activity: activity.setter(), latest: use_mut_ref(|| 0), on_log: on_log.clone() };
    let (opened, on_open) = (loader.clone(), on_open.clone());
    let open = Callback::from(move |files: Vec<File>| {
        on_open.emit(());
        files.into_iter().take(1).for_each(|file| opened.open(file))
    });
    use_dropped_files(open.clone());
    let (typed, pasted) = (loader.clone(), loader.clone());
    let oninput =
        move |event: InputEvent| match event.target_unchecked_into::<HtmlInputElement>().value() {
            text if text.is_empty() => typed.on_log.emit(None),
            text => typed.take_text(text, event.input_type() == "insertFromPaste"),
        };
    let onpaste = move |event: Event| {
        let text = event
            .unchecked_ref::<ClipboardEvent>()
            .clipboard_data()
            .and_then(|data| data.get_data("text").ok());
        if let Some(text) = text.filter(|text| text.len() > LONGEST_IN_BOX) {
            event.prevent_default();
            event.target_unchecked_into::<HtmlInputElement>().set_value("");
            pasted.take_text(text, true);
        }
    };
    let samples = SAMPLES.map(|(file, name)| {
        let loader = loader.clone();
        let fetch = move || async move { files::fetch(&format!("samples/{file}.log")).await };
        button(name).on(move || loader.load(format!("Emulated sample: {name}"), true, fetch()))
    });
    block(
        "stack card",
        [
            html! {
                <textarea class="paste" aria-label="Paste a log" {oninput} {onpaste} spellcheck="false"
                    placeholder="Paste serial output here, or drop a file. 25 lines are enough." />
            },
            block(
                "group",
                [
                    file_picker("Open a file", false, open),
                    text(
                        "span",
                        "muted small",
                        "What the board printed. The log of the tutorial that Ringside is based on works too. It stays in your browser.",
                    ),
                ],
            ),
            block("group", [text("span", "muted", "Emulated samples:")].into_iter().chain(samples)),
            match &*activity {
                Activity::Idle => Html::default(),
                Activity::Reading { done, total } => progress_bar("Reading the log", *done, *total),
                Activity::Refused(message) => alert(Some(message)),
            },
        ],
    )
}
