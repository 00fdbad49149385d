//! Which parts of the stage are shown, and in what order.

use super::picture::PictureView;
use super::timeline::TimelineView;
use super::{code, memory, port};
use crate::figures::actor_class;
use crate::widgets::{block, status, when};
use crate::words::terms::with_terms;
use ringside_scene::{Figure, Scene};
use ringside_teaching::course::Reveal;
use yew::prelude::*;

/// The parts that differ from page to page are passed in.
pub struct Stage {
    pub scene: Scene,
    pub reveal: Reveal,
    pub top: Html,
    pub controls: Html,
    /// Whether the code comes in both Rust and C.
    pub has_languages: bool,
    pub on_seek: Callback<usize>,
    pub shows_territories: bool,
    /// Stands before the scene's own code panes.
    pub first_pane: Html,
    /// Even where the memory is not shown.
    pub shows_variables: bool,
    /// Stands under the picture.
    pub checklist: Html,
}

impl Stage {
    pub fn new(scene: Scene, reveal: Reveal, top: Html, controls: Html) -> Self {
        Self {
            scene,
            reveal,
            top,
            controls,
            has_languages: true,
            on_seek: Callback::noop(),
            shows_territories: false,
            first_pane: Html::default(),
            shows_variables: false,
            checklist: Html::default(),
        }
    }

    /// A driver that polls has none.
    pub fn has_isr(&self) -> bool {
        self.scene.picture.port.is_none()
            || self.scene.code.panes.iter().skip(1).any(|pane| !pane.lines.is_empty())
    }

    /// The drawing, and what stands under it.
    pub fn picture(&self) -> [Html; 7] {
        let (scene, reveal) = (&self.scene, self.reveal);
        let has_ring = matches!(scene.picture.figure, Figure::Ring(_));
        let shows_memory = reveal >= Reveal::Memory;
        [
            html! { <PictureView picture={scene.picture.clone()} step={scene.timeline.cursor} is_row={reveal < Reveal::Ring} shows_territories={self.shows_territories} /> },
            scene
                .picture
                .port
                .as_ref()
                .map(|uart| port::port(uart, self.has_isr()))
                .unwrap_or_default(),
            when(shows_memory && !self.shows_territories, || memory::legend(&scene.picture)),
            when(shows_memory, || memory::slots(&scene.memory)),
            when(shows_memory || self.shows_variables || !has_ring, || {
                memory::variables(&scene.variables)
            }),
            memory::flow(&scene.went_in, &scene.came_out),
            self.checklist.clone(),
        ]
    }

    pub fn html(self) -> Html {
        let (picture, has_isr) = (self.picture(), self.has_isr());
        let Self { scene, reveal, has_languages, on_seek, .. } = self;
        let speaker = if scene.has_fault { "fault" } else { scene.actor.map_or("", actor_class) };
        let shows_code = reveal >= Reveal::Code && !scene.code.panes.is_empty();
        let view = [
            block("stage-top", [self.top]),
            block("stage-picture card", picture),
            when(shows_code, || code::panes(&scene, self.first_pane, has_languages)),
            status("narration", html! { <p class={speaker}>{with_terms(&scene.sentence)}</p> }),
            block("stage-controls", [self.controls]),
        ];
        let shows_timeline = reveal >= Reveal::Timeline;
        let lanes: Vec<_> =
            scene.picture.badges.iter().map(|badge| (badge.actor, badge.name.clone())).collect();
        let style = format!("--lanes:{}", lanes.len());
        let timeline = when(
            shows_timeline,
            || html! { <TimelineView timeline={scene.timeline} {lanes} {on_seek} /> },
        );
        let class = classes!(
            "stage",
            (!shows_code).then_some("no-code"),
            (!has_isr).then_some("no-isr"),
            shows_timeline.then_some("with-timeline")
        );
        html! { <div {class} {style}>{block("stage-view", view)}{timeline}</div> }
    }
}
