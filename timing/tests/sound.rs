use ringside_timing::sound::{Player, Setting};

fn player(changes: &[(Setting, String)]) -> Player {
    changes
        .iter()
        .fold(Player::default(), |player, (setting, text)| player.with(*setting, text).unwrap())
}

fn longest_gap(player: Player) -> usize {
    let ticks: Vec<_> = player.ticks().take(3_000).collect();
    ticks.split(|tick| tick.sample.is_some()).map(<[_]>::len).max().unwrap()
}

#[test]
fn the_advised_mark_never_runs_dry_and_one_percent_less_does() {
    let (mut random, mut advised) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..300 {
        let player = player(&[
            (Setting::Rate, random.u32(4_000..=48_000).to_string()),
            (Setting::Slots, (8 << random.u8(..6)).to_string()),
            (Setting::Mark, random.u8(1..=100).to_string()),
            (Setting::Stall, format!("{} us", random.u32(..12_000))),
        ]);
        assert_eq!(longest_gap(player), player.gap() as usize, "{player:?}");
        let Some(safe) = player.with_lowest_safe_mark() else {
            assert!(longest_gap(player.with(Setting::Mark, "100").unwrap()) > 0, "{player:?}");
            continue;
        };
        let lower = safe.get(Setting::Mark).parse::<u32>().unwrap() - 1;
        assert_eq!(longest_gap(safe), 0, "{safe:?}");
        assert!(
            safe.with(Setting::Mark, &lower.to_string()).is_err()
                || longest_gap(safe.with(Setting::Mark, &lower.to_string()).unwrap()) > 0
        );
        advised += 1;
    }
    assert!((50..250).contains(&advised));
}

#[test]
fn numbers_are_read_as_people_write_them() {
    let read = player(&[
        (Setting::Rate, "44.1 kHz".into()),
        (Setting::Mark, " 35 % ".into()),
        (Setting::Stall, "500 µs".into()),
    ]);
    assert_eq!(Setting::ALL.map(|setting| read.get(setting)), ["44100", "256", "35", "0.5"]);
    assert!(read.with(Setting::Slots, "100").unwrap_err().contains("power of two"));
}

#[test]
fn the_sound_has_the_gaps_that_the_model_has() {
    let silent = |player: Player| {
        player.wav()[44..].split(|&sample| sample != 128).map(<[_]>::len).max().unwrap()
    };
    assert!(
        silent(Player::default()) >= Player::default().gap() as usize
            && Player::default().gap() > 10
    );
    assert!(silent(Player::default().with_lowest_safe_mark().unwrap()) <= 1);
}
