//! Fetches the prose and the listings that a page needs. `build/main.rs` says what each bundle holds.

use ringside_stepper::texts;
use ringside_teaching::lessons::Lesson;
use std::cell::RefCell;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

const RING: &str = "ring";
const VARIANTS: &str = "variants";

pub const NOT_LOADED: &str =
    "Some of Ringside's text could not be loaded. Check the connection, and reload the page.";

thread_local! {
    static STOCKED: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

#[wasm_bindgen]
extern "C" {
    /// `index.html` has it, so that the first ones are on their way before any wasm runs.
    #[wasm_bindgen(js_name = fetchBundle)]
    fn fetch_bundle(name: &str) -> js_sys::Promise;
}

fn named(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.into()).collect()
}

pub fn of_the_ring() -> Vec<String> {
    named(&[RING])
}

pub fn of_every_listing() -> Vec<String> {
    named(&[RING, VARIANTS])
}

pub fn of_lesson(lesson: &Lesson) -> Vec<String> {
    named(&[RING, VARIANTS, &format!("lesson-{}", lesson.id)])
}

pub fn of_chapter(chapter: u8) -> Vec<String> {
    named(&[RING, "first-chapter", VARIANTS, "later-chapters"][..if chapter == 1 { 2 } else { 4 }])
}

fn is_here(name: &String) -> bool {
    STOCKED.with_borrow(|stocked| stocked.contains(name))
}

pub fn are_here(names: &[String]) -> bool {
    names.iter().all(is_here)
}

/// Afterwards, any that is not here could not be loaded.
pub async fn load(names: Vec<String>) {
    let coming: Vec<_> = names.iter().map(|name| JsFuture::from(fetch_bundle(name))).collect();
    for (name, bundle) in names.into_iter().zip(coming) {
        let text = bundle.await.ok().filter(|_| !is_here(&name)).and_then(|text| text.as_string());
        // Another release's listing would not have its lines where this build's code says.
        if let Some(bundle) = text.and_then(|text| text.leak().strip_prefix(env!("TEXTS_EDITION")))
        {
            texts::stock(bundle);
            STOCKED.with_borrow_mut(|stocked| stocked.push(name));
        }
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use ringside_stepper::{Program, Source};
    use ringside_teaching::course::{BEATS, Position};
    use ringside_teaching::lessons;

    pub static ALL: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/bundles.rs"));

    pub fn stock(names: &[String]) {
        for name in names {
            texts::stock(ALL.iter().find(|bundle| bundle.0 == name).unwrap().1);
        }
    }

    fn assert_stocked(program: &Program) {
        let Some(Source { path, rust, c }) = program.source else { return };
        let stem = format!("/{}", path.trim_end_matches(".rs"));
        assert_eq!(texts::stocked(&format!("{stem}.c")), c.text(), "{path}");
        let (fetched, whole) = (texts::stocked(&format!("{stem}.rs")), rust.text());
        let functions = |text: &'static str| {
            let lines = text.lines().enumerate().skip_while(|line| !line.1.starts_with("pub fn"));
            lines
                .filter(|line| !line.1.is_empty() && !line.1.starts_with("///"))
                .collect::<Vec<_>>()
        };
        assert_eq!(functions(fetched), functions(whole), "{path}");
    }

    #[test]
    fn a_chapters_bundles_hold_its_listings_line_for_line() {
        for (number, beat) in BEATS.iter().enumerate() {
            stock(&of_chapter(beat.chapter));
            assert_stocked(Position::at(number).run().setup().program);
        }
    }

    #[test]
    fn a_lessons_bundles_hold_its_listings_line_for_line() {
        for lesson in lessons::ALL {
            stock(&of_lesson(lesson));
            [lesson.program].into_iter().chain(lesson.repair).for_each(assert_stocked);
        }
    }
}
