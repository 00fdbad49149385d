//! The backoff lab's address.

use crate::live_scene::{ModelPlayer, Zoom};
use crate::state::links::{LinkReader, add_settings, lab_query};
use crate::state::route::{Page, Query, href};
use ringside_timing::history::Phase;
use ringside_timing::{MAX_TICKS, Settings, simulate};

pub struct Opened {
    pub settings: Option<Settings>,
    pub pinned: Option<Settings>,
    /// Where the run is paused, if not at its end.
    pub at: Option<u32>,
    pub problem: Option<String>,
}

impl Opened {
    pub fn read(query: &Query) -> Self {
        let mut link = LinkReader::new(query);
        let story = link.read("story", |text| tick_of_story(text.parse().ok()?));
        let at = link.read("at", |text| text.parse().ok().filter(|&tick| tick <= MAX_TICKS));
        let (settings, pinned) = (link.settings(""), link.settings("pin."));
        let story = story.filter(|_| settings.is_none());
        Self {
            settings: settings.or(story.map(|_| Settings::default())),
            pinned,
            at: at.or(story),
            problem: link.problem,
        }
    }

    pub fn player(&self) -> ModelPlayer {
        match (self.settings.clone(), self.at) {
            (None, _) => ModelPlayer::paused_at(Settings::watchable(), 0).playing(),
            (Some(settings), Some(tick)) => ModelPlayer::paused_at(settings, tick),
            (Some(settings), None) => {
                let end = settings.ticks() as u32;
                let mut player = ModelPlayer::paused_at(settings, end);
                player.playhead.zoom = Zoom::WHOLE;
                player
            }
        }
    }

    /// Exact settings came with the link, so they are on show from the start.
    pub fn has_exact_settings(&self) -> bool {
        self.pinned.is_some()
            || self.settings.as_ref().is_some_and(|settings| !is_watchable(settings))
    }
}

/// Whether only a hand has changed the lab's own run.
fn is_watchable(settings: &Settings) -> bool {
    *settings == Settings { hand: settings.hand.clone(), ..Settings::watchable() }
}

/// The moment of the firmware's run that each of the five parts of a `story` link shows.
fn tick_of_story(part: u8) -> Option<u32> {
    let run = simulate(&Settings::default());
    let first = |phase, after| {
        let mut later = run.samples.iter().filter(|sample| sample.tick > after);
        later.find(|sample| sample.phase == phase).map_or(after, |sample| sample.tick)
    };
    let (plays, runs_dry) = (first(Phase::Took, 0), first(Phase::Underrun, 0));
    let plays_again = first(Phase::Took, runs_dry);
    let ticks = [plays * 2 / 3, plays + 100, runs_dry, plays_again + 121, run.summary.end.tick];
    ticks.get(usize::from(part).checked_sub(1)?).copied()
}

/// The moment that the address holds. While the run plays, that is the hand's latest move.
pub fn moment(player: &ModelPlayer) -> Option<u32> {
    let settings = player.run.settings();
    match player.playhead.is_playing {
        true => settings.hand.last().map(|&(tick, _)| tick),
        false => Some(player.playhead.tick()).filter(|&tick| u64::from(tick) != settings.ticks()),
    }
}

pub fn address(settings: &Settings, pinned: Option<&Settings>, at: Option<u32>) -> String {
    if *settings == Settings::watchable() && pinned.is_none() && at.is_none_or(|tick| tick == 0) {
        return Page::Lab.href();
    }
    let mut query = lab_query([settings].into_iter().chain(pinned), at);
    add_settings(&mut query, "", settings);
    pinned.iter().for_each(|pinned| add_settings(&mut query, "pin.", pinned));
    href(Page::Lab, &query)
}
