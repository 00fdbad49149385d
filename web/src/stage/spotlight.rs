use super::syntax::is_word;
use crate::browser;
use gloo_events::EventListener;
use web_sys::Element;
use yew::prelude::*;

/// Lights whatever `data-shows` a variable while something that names it has the pointer or the focus.
#[component]
pub fn Spotlight() -> Html {
    let lit = use_state_eq(|| None::<String>);
    let light = lit.setter();
    use_effect_with((), move |()| {
        let listeners = ["pointerover", "focusin"].map(|kind| {
            let light = light.clone();
            EventListener::new(&browser::document(), kind, move |event| {
                light.set(
                    event
                        .target_dyn_into::<Element>()
                        .and_then(|target| target.get_attribute("data-variable")),
                );
            })
        });
        || drop(listeners)
    });
    let name = lit.as_ref().filter(|name| name.chars().all(is_word));
    let rule = name.map(|name| {
        format!("[data-shows='{name}'],[data-shows$='.{name}']{{filter:var(--spotlight)}}")
    });
    html! { <style>{rule}</style> }
}
