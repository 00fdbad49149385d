//! The later chapters' text is fetched while the learner reads the first.

use super::player::Player;
use crate::browser;
use crate::words::bundles::{self, NOT_LOADED};
use std::rc::Rc;
use yew::prelude::*;

/// Where the learner is or, until its text has come, the last place that could be shown. And what went wrong, if anything.
#[hook]
pub fn use_shown(player: Player) -> (Rc<Player>, Option<&'static str>) {
    let (player, later) = (Rc::new(player), bundles::of_chapter(2));
    let shown = use_mut_ref(|| player.clone());
    let tried_at = use_state(|| None);
    let number = player.position.number();
    use_effect_with(number, {
        let tried_at = tried_at.setter();
        move |&number| {
            if number > 0 && !bundles::are_here(&later) {
                browser::spawn(async move {
                    bundles::load(later).await;
                    tried_at.set(Some(number));
                });
            }
        }
    });
    if bundles::are_here(&bundles::of_chapter(player.position.beat().chapter)) {
        shown.replace(player.clone());
        return (player, None);
    }
    (Rc::clone(&shown.borrow()), (*tried_at == Some(number)).then_some(NOT_LOADED))
}
