//! What can be told from the written files. `e2e/edition.test.js` tries them in a browser.

use itertools::Itertools;
use regex_lite::Regex;
use ringside_edition::{SiteUrl, files};
use ringside_teaching::course::{BEATS, CHAPTERS};
use ringside_teaching::lessons;
use std::collections::BTreeMap;
use std::sync::LazyLock;

const SITE: &str = "https://example.org/ringside/";

/// Each file's content, by its path.
static FILES: LazyLock<BTreeMap<String, String>> =
    LazyLock::new(|| written(Some(&SITE.parse().unwrap())));

fn written(site_url: Option<&SiteUrl>) -> BTreeMap<String, String> {
    let files = files(site_url).into_iter();
    files.map(|file| (file.path, String::from_utf8_lossy(&file.content).into())).collect()
}

/// Each one's name within `read/`, and its content.
fn pages() -> impl Iterator<Item = (&'static str, &'static str)> {
    let pages = FILES.iter().filter(|(path, _)| path.ends_with(".html"));
    pages.map(|(path, html)| (path.trim_start_matches("read/"), html.as_str()))
}

/// The first group of each match.
fn found<'a>(pattern: &str, text: &'a str) -> Vec<&'a str> {
    let pattern = Regex::new(pattern).unwrap();
    pattern.captures_iter(text).map(|groups| groups.get(1).unwrap().as_str()).collect()
}

fn ids(html: &str) -> Vec<&str> {
    let values = html.split(" id=").skip(1);
    values.filter_map(|rest| rest.split(['"', '\'']).nth(1)).collect()
}

#[test]
fn every_chapter_and_lesson_has_a_page_that_the_contents_list() {
    let chapters = (1..=CHAPTERS.len()).map(|number| format!("chapter-{number}.html"));
    let lessons = lessons::ALL.iter().map(|lesson| format!("{}.html", lesson.id));
    for name in chapters.chain(lessons) {
        assert!(FILES[&format!("read/{name}")].contains("<figure"), "{name}");
        assert!(FILES["read/index.html"].contains(&format!("href=\"{name}\"")), "{name}");
    }
    for beat in BEATS.iter().filter(|beat| !beat.is_aside) {
        let page = &FILES[&format!("read/chapter-{}.html", beat.chapter)];
        assert!(ids(page).contains(&beat.id), "{}", beat.id);
    }
}

#[test]
fn no_link_anchor_or_definition_is_dead() {
    for (name, html) in pages() {
        assert_eq!(ids(html).iter().duplicates().collect_vec(), [&""; 0], "{name}");
        for target in found(r#"popovertarget="([^"]*)""#, html) {
            assert!(ids(html).contains(&target), "{name}: {target}");
        }
        let hrefs = found(r#" (?:href|src)=["']([^"']*)"#, html).into_iter();
        for href in hrefs.filter(|href| !href.starts_with("https://") && !href.starts_with("../")) {
            let (file, anchor) = href.split_once('#').unwrap_or((href, ""));
            let file = if file.is_empty() { name } else { file };
            let target = FILES.get(&format!("read/{file}"));
            let is_there = |target: &String| anchor.is_empty() || ids(target).contains(&anchor);
            assert!(target.is_some_and(is_there), "{name}: {href}");
        }
    }
}

/// What only somebody with the app's controls can do.
fn instructions(html: &str) -> Vec<String> {
    static TAG: LazyLock<Regex> = LazyLock::new(|| Regex::new("<[^>]*>").unwrap());
    static INSTRUCTION: LazyLock<Regex> = LazyLock::new(|| {
        let anywhere = "step main|run main|fire the interrupt|fire interrupt|finish a byte|slider|on the screen";
        let verbs =
            "press|keep pressing|click|tap|drag|hold the|step|fire|run main|let \\w+ bytes? arrive";
        Regex::new(&format!(r"(?i)\b({anywhere})\b|(\n|[.?:,] |then )({verbs})\b")).unwrap()
    });
    let text = TAG.replace_all(&html.replace("<p>", "\n"), "").into_owned();
    INSTRUCTION.find_iter(&text).map(|found| found.as_str().trim().to_owned()).collect()
}

#[test]
fn no_page_tells_its_reader_to_press_anything() {
    for (name, html) in pages() {
        assert_eq!(instructions(html), [""; 0], "{name}: put that between <app> and </app>");
    }
}

#[test]
fn the_apps_instructions_would_be_noticed() {
    for markup in [
        "<p>Press <strong>Put</strong> twice.</p>",
        "<p>It is full. Step the ISR three times.</p>",
        "<p>Main waits, and then fire again.</p>",
        "<p>Drag the interrupt to another gap.</p>",
        "<p>Let two bytes arrive.</p>",
    ] {
        assert!(!instructions(markup).is_empty(), "{markup}");
    }
}

#[test]
fn every_figure_has_a_caption_and_a_way_to_try_it_and_every_drawing_has_words() {
    for (name, html) in pages() {
        for figure in html.split("<figure").skip(1) {
            let (picture, rest) = figure.split_once("<figcaption>").expect(name);
            let caption = rest.split("</figcaption>").next().unwrap();
            assert!(caption.contains("href=\"../#/") && caption.contains("Try it"), "{name}");
            for svg in picture.split("<svg").skip(1).filter_map(|svg| svg.split('>').next()) {
                let has_words = svg.contains("aria-label=\"") && !svg.contains("aria-label=\"\"");
                assert!(has_words || svg.contains("aria-hidden"), "{name}: {svg}");
            }
        }
    }
}

#[test]
fn a_lessons_figures_show_harm_just_where_its_verdict_says_so() {
    for lesson in lessons::ALL {
        let page = &FILES[&format!("read/{}.html", lesson.id)];
        let answers = page.split("<summary>The answer</summary>").skip(1).collect_vec();
        assert_eq!(answers.len(), lesson.roles.len(), "{}", lesson.id);
        for answer in answers.iter().filter_map(|rest| rest.split("</section>").next()) {
            let shows_harm = answer.contains("<li class=\"fault\"");
            let verdict = if shows_harm { "verdict bad" } else { "verdict good" };
            assert!(answer.contains(verdict), "{}", lesson.id);
        }
    }
}

#[test]
fn each_page_has_a_title_and_a_description_of_its_own() {
    for pattern in ["<title>([^<]+)", r#"name="description" content="([^"]+)"#] {
        let all = pages().flat_map(|(_, html)| found(pattern, html));
        assert_eq!(all.unique().count(), pages().count(), "{pattern}");
    }
    assert!(FILES["read/shared-count.html"].contains("<title>My count of items drifts"));
}

#[test]
fn the_sites_address_gives_canonical_links_and_a_sitemap() {
    for (name, html) in pages() {
        let address = format!("{SITE}read/{name}");
        assert!(html.contains(&format!("rel=\"canonical\" href=\"{address}\"")), "{name}");
        assert!(html.contains(&format!("content=\"{SITE}read/preview.png\"")), "{name}");
        assert!(FILES["sitemap.xml"].contains(&format!("<loc>{address}</loc>")), "{name}");
    }
    assert!(FILES["read/preview.png"].contains("PNG"));
}

#[test]
fn without_the_sites_address_there_are_neither() {
    let files = written(None);
    assert!(!files.contains_key("sitemap.xml"));
    assert!(!files.values().any(|file| file.contains("canonical") || file.contains("og:url")));
}
