//! The four rules. Each lights its lines, and has a switch that breaks it.

use super::frame::{Frame, use_replay};
use crate::stage::{Stage, use_sheet};
use crate::widgets::{Scroller, block, button, status};
use crate::words::prose::{COURSE, section};
use ringside_sim::interleaving::stepper::Run;
use ringside_sim::teaching::course::{Position, RULES, Reveal};
use ringside_sim::teaching::scene::LineMark;
use ringside_sim::teaching::view::{Naming, scene};
use yew::prelude::*;

#[component]
pub fn Rules(Frame { chapters, words, controls }: &Frame) -> Html {
    let resting = use_memo((), |()| {
        Position::named("rules").unwrap_or_else(|| Position::at(0)).run().clone()
    });
    let (run, play): (Run, _) = use_replay(&resting);
    let chosen = use_state(|| (0, false));
    let (number, is_broken) = *chosen;
    let choose = Callback::from(move |(number, is_broken): (usize, bool)| {
        chosen.set((number, is_broken));
        play.emit(RULES[number].broken().filter(|_| is_broken));
    });
    let mut scene = scene(&run, &use_sheet(*run.setup(), Naming::default()), Reveal::Code);
    if !is_broken {
        for line in scene.code.panes.iter_mut().flat_map(|pane| &mut pane.lines) {
            line.mark = if RULES[number].is_kept_by(&line.text) {
                LineMark::Latest
            } else {
                LineMark::None
            };
        }
        (scene.sentence, scene.actor) =
            (section(COURSE, &format!("rule {}", number + 1)).title.into(), None);
    }
    let row = |(at, rule): (usize, &ringside_sim::teaching::course::Rule)| {
        let is_off = at == number && is_broken;
        let name = button(format!("{}. {}", at + 1, rule.title))
            .class("name")
            .pressed(at == number)
            .sends(&choose, (at, false));
        block(
            "rule",
            [
                name,
                button(if is_off { "Mend it" } else { "Break it" })
                    .class(if is_off { "solid fault" } else { "" })
                    .sends(&choose, (at, !is_off)),
            ],
        )
    };
    let story = [
        words.clone(),
        block("rule-list", RULES.iter().enumerate().map(row)),
        block("small", [section(COURSE, "rules limit").html()]),
    ];
    let top = [
        chapters.clone(),
        block(
            "story-room",
            [
                html! { <Scroller label="The text">{status("story", story.into_iter().collect())}</Scroller> },
            ],
        ),
    ];
    Stage {
        shows_owners: !is_broken,
        ..Stage::new(scene, Reveal::Code, top.into_iter().collect(), controls.clone())
    }
    .html()
}
