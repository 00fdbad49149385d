//! What is behind "Show the controls": presets, typed settings, the run's measures and its exports.

use super::form::Form;
use super::meaning::meaning;
use crate::browser::files;
use crate::live_scene::{Footage, Ghost, Palette, PlotImage, with_style};
use crate::widgets::{block, button, text};
use ringside_timing::history::Program;
use ringside_timing::{PRESETS, Preset, Settings, Simulation, simulate};
use std::rc::Rc;
use yew::prelude::*;

const EXPORT_SIZE: (u32, u32) = (1_200, 400);

#[derive(Clone)]
pub enum Change {
    Settings(Rc<Settings>),
    Preset(&'static Preset),
    /// Takes effect from the tick after the cursor.
    Modifier(u8),
    Pin(Option<Rc<Simulation>>),
    /// Back to the run that the goals are set for.
    Goals,
}

#[derive(Properties, PartialEq)]
pub struct ExactProps {
    pub settings: Rc<Settings>,
    pub pinned: Option<Rc<Simulation>>,
    pub send: Callback<Change>,
}

pub fn preset_of(settings: &Settings) -> Option<&'static Preset> {
    let untouched = Settings { hand: Vec::new(), ..settings.clone() };
    PRESETS.iter().find(|preset| preset.settings() == untouched)
}

pub fn ghost_of(pinned: &Simulation) -> Ghost<'_> {
    Ghost { samples: &pinned.samples, tick_ms: pinned.settings.tick_ms(), name: "the pinned run" }
}

#[component]
pub fn Exact(ExactProps { settings, pinned, send }: &ExactProps) -> Html {
    let run = use_memo(settings.clone(), |settings| simulate(settings));
    let current = preset_of(settings);
    let presets = PRESETS.iter().map(|preset| {
        button(preset.title).pressed(current == Some(preset)).sends(send, Change::Preset(preset))
    });
    let (for_csv, for_svg, overlay) = (run.clone(), run.clone(), pinned.clone());
    let keeping = [
        button(if pinned.is_some() { "Unpin" } else { "Pin this run" })
            .sends(send, Change::Pin(pinned.is_none().then(|| run.clone()))),
        button("Export CSV")
            .on(move || files::download("ringside-run.csv", "text/csv", for_csv.csv().as_bytes())),
        button("Export SVG").on(move || {
            let image = with_style(&whole_chart(&for_svg, overlay.as_deref()));
            files::download("ringside-run.svg", "image/svg+xml", image.as_bytes());
        }),
    ];
    let presets = block("presets", [text("span", "muted", "Presets"), block("group", presets)]);
    let form = html! { <Form run={run.clone()} send={send.clone()} /> };
    block(
        "stack",
        [
            block("toolbar", [presets, block("group", keeping)]),
            block("columns", [form, meaning(&run, pinned.as_deref())]),
        ],
    )
}

fn whole_chart(run: &Simulation, pinned: Option<&Simulation>) -> String {
    let tick_ms = run.settings.tick_ms();
    let footage = Footage {
        samples: &run.samples,
        revision: 0,
        program: Program::Paced { tick_ms, mean_wait_ms: Some(run.summary.mean_wait_ms) },
        tick_ms,
        palette: Palette::Rainbow,
        ghost: pinned.map(ghost_of),
    };
    let (width, height) = EXPORT_SIZE;
    PlotImage { footage, window: footage.ticks(), width, height }.svg()
}
