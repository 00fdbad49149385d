//! What stands round every article: the head of the document, the masthead and the foot.

use crate::addresses::{CLASS_SHEET, CONTENTS, GLOSSARY, SiteUrl, in_the_app};
use crate::texts::EDITION;
use crate::{figures, terms};
use yew::LocalServerRenderer;
use yew::prelude::*;

pub struct Page {
    pub file: String,
    /// For a tab, a search result and a link's preview.
    pub title: String,
    pub description: String,
    /// The same place in the app.
    pub hash: String,
    pub article: Html,
}

impl Page {
    pub fn document(&self, site_url: Option<&SiteUrl>) -> String {
        let (article, definitions) = terms::explained(&rendered(self.article.clone()));
        let article = figures::with_unique_ids(&article);
        let has_pictures = article.contains("<figure");
        let document = html! {
            <html lang="en">
                {self.head(site_url)}
                <body>
                    {self.masthead()}
                    <main id="content">
                        {figures::patterns()}
                        {Html::from_html_unchecked(article.into())}
                        {definitions}
                    </main>
                    <footer>
                        if has_pictures { <p>{EDITION.plain("foot")}</p> }
                        if let Some(site_url) = site_url {
                            <p class="on-paper">{site_url.of(&self.file)}</p>
                        }
                    </footer>
                </body>
            </html>
        };
        format!("<!doctype html>\n{}\n", rendered(document))
    }

    fn head(&self, site_url: Option<&SiteUrl>) -> Html {
        html! {
            <head>
                <meta charset="utf-8" />
                <meta name="viewport" content="width=device-width, initial-scale=1" />
                <meta name="color-scheme" content="light dark" />
                <title>{format!("{} · Ringside", self.title)}</title>
                <meta name="description" content={self.description.clone()} />
                <meta property="og:type" content="article" />
                <meta property="og:site_name" content="Ringside" />
                <meta property="og:title" content={self.title.clone()} />
                <meta property="og:description" content={self.description.clone()} />
                // These must be whole addresses.
                if let Some(site_url) = site_url {
                    <link rel="canonical" href={site_url.of(&self.file)} />
                    <meta property="og:url" content={site_url.of(&self.file)} />
                    <meta property="og:image" content={site_url.of("preview.png")} />
                    <meta property="og:image:alt" content={EDITION.plain("preview")} />
                    <meta name="twitter:card" content="summary_large_image" />
                }
                <link rel="icon" href="../icon.svg" />
                <link rel="stylesheet" href="edition.css" />
                <script type="module" src="try-it.js"></script>
            </head>
        }
    }

    fn masthead(&self) -> Html {
        let tab = |file: &'static str, label: &'static str| {
            html! { <a href={file} aria-current={(self.file == file).then_some("page")}>{label}</a> }
        };
        html! {
            <header class="masthead">
                <a class="skip" href="#content">{"Skip to the content"}</a>
                <a class="brand" href={CONTENTS}>{"Ringside"}</a>
                <nav aria-label="Pages">
                    {tab(CONTENTS, "Contents")}
                    {tab(GLOSSARY, "Glossary")}
                    {tab(CLASS_SHEET, "Class sheet")}
                </nav>
                <a class="button" href={in_the_app(&self.hash)}>{"Open in the app"}</a>
            </header>
        }
    }
}

#[derive(Properties, PartialEq)]
struct RootProps {
    content: Html,
}

#[component]
fn Root(RootProps { content }: &RootProps) -> Html {
    content.clone()
}

fn rendered(content: Html) -> String {
    let renderer = LocalServerRenderer::<Root>::with_props(RootProps { content });
    pollster::block_on(renderer.hydratable(false).render())
}
