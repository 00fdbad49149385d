use super::alert;
use web_sys::HtmlInputElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct TextFieldProps {
    pub label: &'static str,
    pub value: AttrValue,
    #[prop_or_default]
    pub is_multiline: bool,
    /// Takes the text, or says what is wrong with it.
    pub commit: Callback<String, Result<(), String>>,
}

/// Keeps what was typed, with a message beside it, until it is good.
#[component]
pub fn TextField(props: &TextFieldProps) -> Html {
    let node = use_node_ref();
    let error = use_state_eq(|| None::<String>);
    use_effect_with(props.value.clone(), {
        let (node, error) = (node.clone(), error.clone());
        move |value| {
            node.cast::<HtmlInputElement>().into_iter().for_each(|input| input.set_value(value));
            error.set(None);
        }
    });
    let onchange = {
        let (commit, error) = (props.commit.clone(), error.clone());
        move |event: Event| {
            error.set(commit.emit(event.target_unchecked_into::<HtmlInputElement>().value()).err())
        }
    };
    let (tag, kind) = if props.is_multiline { ("textarea", None) } else { ("input", Some("text")) };
    html! {
        <div class={classes!("entry", props.is_multiline.then_some("wide"))}>
            <label class="field">
                <span>{props.label}</span>
                <@{tag} ref={node} type={kind} {onchange} spellcheck="false" aria-invalid={error.is_some().then_some("true")} />
            </label>
            {alert(error.as_deref())}
        </div>
    }
}

pub fn commit_modifier(send: Callback<u8>) -> Callback<String, Result<(), String>> {
    Callback::from(move |text: String| {
        text.trim()
            .parse()
            .map(|value| send.emit(value))
            .map_err(|_| "Use a whole number from 0 to 255.".into())
    })
}
