use super::LinkProps;
use crate::stage::checking::CheckButton;
use crate::stage::{Action, Scheduler, Session, use_sheet};
use crate::state::links::{LinkReader, PLAYGROUND_SLOTS, playground_query};
use crate::state::route::{Page, href};
use crate::widgets::hooks::use_address;
use crate::widgets::{
    Scroller, TextField, alert, block, button, next_step, select, share_the_run, text,
};
use ringside_stepper::{Run, Setup, Side};
use ringside_teaching::course::Reveal;
use ringside_teaching::view::{Naming, scene};
use yew::prelude::*;

const RANDOM_STEPS: usize = 200;

#[component]
pub(super) fn Playground(LinkProps { query }: &LinkProps) -> Html {
    let opened = use_memo((), |()| {
        let mut link = LinkReader::new(query);
        (link.playground(), link.problem)
    });
    let ((run, linked_naming), problem) = &*opened;
    let session = use_reducer(|| Session::new(run.clone()));
    let naming = use_state(|| *linked_naming);
    let seed = use_state(|| 1);
    let address = href(Page::Playground, &playground_query(&session.run, *naming));
    use_address(address.clone(), session.chapter);

    let send = Callback::from(session.dispatcher());
    let setup = *session.run.setup();
    let Setup { slots, producer, paced, .. } = setup;
    let restart = |slots, producer, paced| {
        let plain = Setup::plain(slots, producer);
        Action::Replace(Run::new(if paced { plain.with_pacing() } else { plain }))
    };
    let play_random = {
        let (send, run, seed) = (send.clone(), session.run.clone(), *seed);
        move || {
            let mut longer = Run::clone(&run);
            longer.choose_randomly(seed, RANDOM_STEPS);
            longer.seek(run.cursor());
            send.emit(Action::Play(longer));
        }
    };
    let sheet = use_sheet(setup, *naming);
    let scene = scene(&session.run, &sheet, Reveal::Timeline);
    let set_seed = seed.setter();
    let commit = move |text: String| {
        text.trim()
            .parse()
            .map(|seed| set_seed.set(seed))
            .map_err(|_| "Use a whole number, such as 7.".to_owned())
    };
    let fields = [
        select(
            "Slots",
            PLAYGROUND_SLOTS.map(|slots| (slots, slots)),
            &slots,
            send.reform(move |slots| restart(slots, producer, paced)),
        ),
        select(
            "Producer",
            [(Side::Main, "main"), (Side::Isr, "the ISR")],
            &producer,
            send.reform(move |side| restart(slots, side, paced)),
        ),
        select(
            "Pacing",
            [(false, "off"), (true, "on")],
            &paced,
            send.reform(move |paced| restart(slots, producer, paced)),
        ),
        select("Names", Naming::ALL, &naming, naming.setter().into()),
        html! { <TextField label="Seed" value={seed.to_string()} {commit} /> },
        button("Play a random schedule").on(play_random),
    ];
    let lead = text(
        "span",
        "muted",
        "You decide who runs next. The address holds your run, so you can share it.",
    );
    let top = html! {
        <Scroller label="Settings">{block("title-row", [text("h1", "", "Playground"), lead])}{block("fields", fields)}</Scroller>
    };
    block(
        "playground",
        [
            alert(problem.as_deref()),
            html! { <Scheduler {scene} step_ms={session.step_ms} send={send.reform(Action::Do)} {top} /> },
            block(
                "after-stage",
                [
                    html! { <CheckButton {setup} /> },
                    next_step("Could not break it? Change the code.", Page::Lessons),
                ],
            ),
            share_the_run(address),
        ],
    )
}
