use ringside_timing::sizing::{PRESETS, Receiver, Setting, Setting::*, Size};

fn receiver(changes: &[(Setting, &str)]) -> Receiver {
    changes
        .iter()
        .fold(Receiver::default(), |own, &(setting, text)| own.with(setting, text).unwrap())
}

#[test]
fn a_stall_at_115200_baud() {
    let size = |stall| receiver(&[(Stall, stall)]).size().unwrap();
    assert_eq!((Receiver::default().byte_us() * 10.0).round(), 868.0);
    assert_eq!(size("20"), Size { backlog: 231, slots: 256 });
    assert_eq!([size("11").slots, size("11.1").slots], [128, 256]);
    assert_eq!(
        receiver(&[(Baud, "9.6k"), (Frame, "8e2"), (Stall, "0,1 s")]).size().unwrap().backlog,
        80
    );
}

#[test]
fn the_presets_show_what_their_text_says() {
    let shown = PRESETS.map(|(_, changes)| {
        let preset = receiver(changes);
        (preset.size().map(|size| (size.backlog, size.slots)), preset.fill().dropped() > 0)
    });
    assert_eq!(
        shown,
        [(Some((116, 128)), true), (Some((10, 16)), false), (None, true), (Some((121, 128)), true)]
    );
}

#[test]
fn the_backlog_is_exactly_what_a_ring_needs_in_order_to_drop_nothing() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut sized = 0;
    for _ in 0..400 {
        let texts = [
            (Baud, 1_200..120_000),
            (Burst, 0..120),
            (BurstEvery, 5..200),
            (ReadEvery, 1..12),
            (BytesPerRead, 1..40),
            (Stall, 0..60),
        ]
        .map(|(setting, range)| (setting, random.u32(range).to_string()));
        let own = receiver(&texts.each_ref().map(|(setting, text)| (*setting, text.as_str())));
        let Some(Size { backlog, .. }) = own.size().filter(|size| size.backlog > 1) else {
            continue;
        };
        let drops = |slots: u64| own.with(Slots, &slots.to_string()).unwrap().fill().dropped();
        assert_eq!([drops(backlog + 1), drops(backlog).min(1)], [0, 1], "{own:?}");
        sized += 1;
    }
    assert!(sized > 200);
}

#[test]
fn each_setting_reads_back_and_a_bad_one_says_why() {
    let own = receiver(PRESETS[3].1).with(Stall, "1500us").unwrap();
    assert!(
        Setting::ALL.into_iter().all(|setting| own.with(setting, &own.get(setting)) == Ok(own))
    );
    for (setting, text, cause) in [
        (Frame, "8X1", "8N1"),
        (Baud, "0", "baud"),
        (ReadEvery, "0", "above 0"),
        (BytesPerRead, "0", "all"),
    ] {
        assert!(own.with(setting, text).unwrap_err().contains(cause), "{text}");
    }
}
