//! The readable edition: the course and the lessons as plain HTML pages.
//!
//! It holds no teaching of its own. The words are the app's texts, each picture is the app's own
//! component drawing a real `Scene`, and each verdict is the checker's.

#![forbid(unsafe_code)]

mod addresses;
mod figures;
mod frame;
mod listing;
mod pages;
mod terms;
mod texts;
mod verdict;

pub use addresses::SiteUrl;

use addresses::FOLDER;
use frame::Page;
use std::fmt::Write;

/// The stage's own sheets, and then the edition's.
const STYLES: [&str; 7] = [
    include_str!("../../styles/theme.css"),
    include_str!("../../styles/figures.css"),
    include_str!("../../styles/picture.css"),
    include_str!("../styles/article.css"),
    include_str!("../styles/listing.css"),
    include_str!("../styles/figure.css"),
    include_str!("../styles/print.css"),
];

pub struct File {
    /// From the top of the site.
    pub path: String,
    pub content: Vec<u8>,
}

/// Everything that the edition adds to the site.
///
/// # Panics
/// If a text lacks a section that a page needs.
pub fn files(site_url: Option<&SiteUrl>) -> Vec<File> {
    let file = |name: &str, content: &[u8]| File {
        path: format!("{FOLDER}/{name}"),
        content: content.into(),
    };
    let pages = pages::all();
    let mut files = vec![
        file("edition.css", STYLES.join("\n").as_bytes()),
        file("try-it.js", include_bytes!("../try-it.js")),
        file("preview.png", include_bytes!("../preview.png")),
        file(pages::SKETCH_NAME, pages::SKETCH.as_bytes()),
    ];
    files.extend(pages.iter().map(|page| file(&page.file, page.document(site_url).as_bytes())));
    if let Some(site_url) = site_url {
        files.push(File { path: "sitemap.xml".into(), content: sitemap(site_url, &pages).into() });
    }
    files
}

fn sitemap(site_url: &SiteUrl, pages: &[Page]) -> String {
    let mut xml = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <urlset xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\">\n",
    );
    let addresses = pages.iter().map(|page| site_url.of(&page.file));
    for address in [site_url.to_string()].into_iter().chain(addresses) {
        let _ = writeln!(xml, "<url><loc>{address}</loc></url>");
    }
    xml + "</urlset>\n"
}
