//! The words above the scene: a goal, or the point that a preset makes.

use crate::figures::duration;
use crate::state::route::Page;
use crate::widgets::{block, button, status, text, when};
use crate::words::prose::{LAB, section};
use ringside_timing::{Goal, LiveRun, Preset};
use yew::prelude::*;

pub fn of_goal(goal: Goal, run: &LiveRun, on_goal: &Callback<Goal>) -> Html {
    let goals = run.goals();
    let words = section(LAB, goal.key());
    let body = match goals.is_met(goal) {
        true => block("goal-met", [section(LAB, &format!("{} done", goal.key())).html()]),
        false => words.html(),
    };
    let longest = f64::from(goals.longest_stall_survived) * run.settings().tick_ms();
    let record = when(goal == Goal::SurviveAStall && longest > 0.0, || {
        text("p", "goal-record", format!("Your longest so far: {}.", duration(longest)))
    });
    heading(
        words.title,
        goal_buttons(Some(goal), run, on_goal),
        [body, record].into_iter().collect(),
    )
}

pub fn of_preset(preset: &Preset, run: &LiveRun, on_goal: &Callback<Goal>) -> Html {
    let words = section(LAB, preset.id);
    heading(words.title, goal_buttons(None, run, on_goal), words.html())
}

fn goal_buttons(current: Option<Goal>, run: &LiveRun, on_goal: &Callback<Goal>) -> Html {
    let buttons = (1..).zip(Goal::ALL).map(|(number, goal)| {
        let mark = if run.goals().is_met(goal) { " ✓" } else { "" };
        button(format!("Goal {number}{mark}")).pressed(current == Some(goal)).sends(on_goal, goal)
    });
    block("switch goals", buttons)
}

fn heading(title: &'static str, goals: Html, body: Html) -> Html {
    let row = block("title-row", [super::experiments(Page::Lab), text("h1", "", title), goals]);
    block("lab-top backoff-top", [row, status("lab-words", body)])
}
