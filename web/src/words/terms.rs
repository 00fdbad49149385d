//! Puts each term's definition one tap away, wherever our own text first uses the term.

use crate::widgets::{block, text};
use crate::words::marker::Marker;
use crate::words::prose::{Section, TERMS};
use yew::prelude::*;

/// Each term's key and definition. A title lists the term's spellings.
fn terms() -> impl Iterator<Item = (&'static str, Section)> {
    TERMS.iter().copied()
}

fn name(definition: Section) -> &'static str {
    definition.title.split(", ").next().unwrap_or_default()
}

/// The targets of every term's button.
#[component]
pub fn Definitions() -> Html {
    let definition = |(key, definition): (&str, Section)| {
        let id = format!("term-{key}");
        html! {
            <div id={id.clone()} class="definition card" popover="auto" role="note">
                {text("strong", "", name(definition))}
                <button type="button" popovertarget={id} popovertargetaction="hide">{"Close"}</button>
                {definition.plain_html()}
            </div>
        }
    };
    terms().map(definition).collect()
}

pub fn glossary() -> Html {
    let entry = |(_, definition): (&str, Section)| {
        block("", [text("dt", "", name(definition)), html! { <dd>{definition.plain_html()}</dd> }])
    };
    html! { <dl class="glossary">{for terms().map(entry)}</dl> }
}

#[derive(Properties, PartialEq)]
struct ProseProps {
    markup: &'static str,
}

/// A component, so that the terms are looked for once and not at every step.
#[component]
fn Prose(ProseProps { markup }: &ProseProps) -> Html {
    html! { <div class="prose">{Html::from_html_unchecked(marked(markup).into())}</div> }
}

impl Section {
    pub fn html(self) -> Html {
        html! { <Prose markup={self.markup} /> }
    }
}

/// Plain text, which may hold a user's own words.
pub fn with_terms(sentence: &str) -> Html {
    let escaped = sentence.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    Html::from_html_unchecked(format!("<span>{}</span>", marked(&escaped)).into())
}

pub fn marked(markup: &str) -> String {
    let mut marker = Marker::new(terms().map(|(key, term)| (key, term.title)).collect());
    marker.lights_variables = true;
    marker.mark(markup)
}

#[cfg(test)]
mod tests {
    use super::marked;

    #[test]
    fn a_term_is_marked_once_as_a_whole_word_and_never_in_code() {
        let markup =
            marked("<p>A block, <code>lock</code>, <code>head</code>. Locks and a lock.</p>");
        assert_eq!(markup.matches("<button").count(), 1);
        assert!(markup.contains(r#"popovertarget="term-lock">Locks</button></span> and a lock."#));
        assert!(markup.contains(r#"<code data-variable="head" tabindex="0">head</code>"#));
    }

    #[test]
    fn a_term_that_is_spelt_as_code_is_marked_there() {
        assert!(marked("<code>volatile</code>").contains("term-volatile"));
    }

    #[test]
    fn the_words_that_a_beginner_lacks_are_defined() {
        for word in
            ["lock", "atomic", "race", "barrier", "acquire", "SREG", "prescaler", "ring buffer"]
        {
            assert!(marked(word).contains("<button"), "{word}");
        }
    }
}
