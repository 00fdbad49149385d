use super::handover;
use crate::browser::{self, address};
use crate::pages::Site;
use crate::stage::Spotlight;
use crate::state::progress::{Change, Progress, ProgressHandle};
use crate::state::route::{Page, Route, TOUR};
use crate::widgets::{alert, link};
use crate::words::bundles;
use crate::words::terms::Definitions;
use gloo_events::EventListener;
use wasm_bindgen::prelude::wasm_bindgen;
use web_sys::HtmlElement;
use yew::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// `index.html` has it, with the list of which style sheet serves which pages.
    #[wasm_bindgen(js_name = switchStylesTo)]
    fn switch_styles_to(hash: &str);
}

#[derive(Properties, PartialEq)]
pub struct AppProps {
    pub site: &'static Site,
}

/// Waits for the text of the page at the address, even if that changes meanwhile.
pub async fn load_text(site: &Site) {
    loop {
        let hash = address::hash();
        bundles::load((site.bundles)(&(site.route)(&hash))).await;
        if address::hash() == hash {
            break;
        }
    }
}

#[component]
pub fn App(&AppProps { site }: &AppProps) -> Html {
    // Counts navigations. Each one starts its page afresh from the address.
    let visit = use_state(|| 0);
    let visited = use_memo(*visit, |_| {
        switch_styles_to(&address::hash());
        let route = (site.route)(&address::hash());
        (bundles::are_here(&(site.bundles)(&route)), route)
    });
    let (has_text, route) = (visited.0, &visited.1);
    let is_here = site.has(route);
    let progress = use_reducer(Progress::load);
    let main = use_node_ref();
    let focus_main = {
        let main = main.clone();
        move || drop(main.cast::<HtmlElement>().map(|main| main.focus()))
    };
    use_effect_with(*visit, {
        let (visit, title, focus_main) =
            (visit.clone(), if is_here { route.title() } else { "Loading" }, focus_main.clone());
        move |&count| {
            if !is_here {
                handover::ask_for_every_page();
            }
            browser::document().set_title(&format!("{title} · Ringside"));
            if count > 0 || handover::has_taken_over() {
                focus_main();
                browser::window().scroll_to_with_x_and_y(0.0, 0.0);
            }
            let listener = EventListener::new(&browser::window(), "popstate", move |_| {
                let visit = visit.clone();
                address::leave();
                browser::spawn(async move {
                    load_text(site).await;
                    if site.has(&(site.route)(&address::hash())) {
                        address::arrive();
                        visit.set(count + 1);
                    } else {
                        handover::ask_for_every_page();
                    }
                });
            });
            || drop(listener)
        }
    });
    use_effect_with((), {
        let progress = progress.dispatcher();
        move |()| {
            let reload = move |_: &Event| progress.dispatch(Change::SavedElsewhere);
            let listener = EventListener::new(&browser::window(), "storage", reload);
            || drop(listener)
        }
    });
    let is_embedded = address::is_embedded();
    html! {
        <ContextProvider<ProgressHandle> context={progress}>
            if !is_embedded {
                <header class="masthead">
                    <button class="skip" onclick={move |_| focus_main()}>{"Skip to the content"}</button>
                    <a class="brand" href="#/">{"Ringside"}</a>
                    <button type="button" class="menu" popovertarget="pages">{"Menu"}</button>
                    // A new one for each visit, so that a small screen's menu closes.
                    <div class="pages"><nav key={*visit} id="pages" popover="auto" aria-label="Pages">{for TOUR.iter().map(|&page| tab(page, route))}{link("", article(route), "Read")}</nav></div>
                </header>
            }
            <main ref={main} tabindex="-1" class={classes!(is_embedded.then_some("embedded"))}>
                if is_here {
                    <div key={*visit} class="page">{if has_text { (site.show)(route) } else { alert(Some(bundles::NOT_LOADED)) }}</div>
                } else {
                    <p class="muted">{"Loading…"}</p>
                }
                <Definitions />
            </main>
            <Spotlight />
        </ContextProvider<ProgressHandle>>
    }
}

/// A lesson's own page in the readable edition, or else its contents.
fn article(route: &Route) -> String {
    let name = if let Some(Page::Lesson(lesson)) = route.page { lesson.id } else { "index" };
    format!("read/{name}.html")
}

fn tab(page: Page, route: &Route) -> Html {
    let is_current = route.page.map(Page::section) == Some(page);
    html! { <a href={page.href()} aria-current={is_current.then_some("page")}>{page.title()}</a> }
}
