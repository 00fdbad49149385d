use ringside_timing::history::{Phase, columns};
use ringside_timing::{Field, PRESETS, Settings, Simulation, simulate};

fn run(changes: &[(Field, &str)]) -> Simulation {
    simulate(&Settings::default().with(changes).unwrap())
}

fn preset(id: &str) -> Simulation {
    simulate(&PRESETS.iter().find(|preset| preset.id == id).unwrap().settings())
}

fn refusal(field: Field, text: &str) -> String {
    Settings::default().with(&[(field, text)]).unwrap_err().message
}

/// The ticks are those of the tutorial's C, without its printing, over 60 s on avr8js.
#[test]
fn the_model_agrees_with_the_original_c() {
    for (clock, settles_at, reference) in
        [("16000000", 2, &[494][..]), ("18432000", 3, &[483, 4297])]
    {
        let summary = run(&[(Field::Clock, clock), (Field::Seconds, "60")]).summary;
        assert_eq!(
            (summary.end.consume_every, summary.underruns.len()),
            (settles_at, reference.len())
        );
        for ((underrun, &tick), percent) in summary.underruns.iter().zip(reference).zip([2, 10]) {
            assert!(
                underrun.tick.abs_diff(tick) * 100 <= tick * percent,
                "{} and {tick}",
                underrun.tick
            );
        }
    }
}

#[test]
fn a_steady_producer_gives_what_arithmetic_gives() {
    // One item each 8.192 ms is one each two ticks, so 7 items last for about 14.
    let steady = [(Field::Producer, "steady"), (Field::Wait, "8.192"), (Field::Slots, "8")];
    let summary = run(&steady).summary;
    assert_eq!((summary.least_interval, summary.interval(), summary.underruns.len()), (2, 2, 1));
    assert!((summary.first_fill_ms - 7.0 * 8.192).abs() <= 4.1);
    assert!((summary.mean_latency_ms - 7.0 * 8.192).abs() < 8.2);
    assert!(summary.jitter_in_ms < 0.5 && summary.jitter_out_ms < 1e-6);
}

#[test]
fn each_preset_shows_what_its_text_says() {
    let uno = preset("uno").summary;
    assert_eq!((uno.interval(), uno.underruns.len()), (2, 1));
    assert!((900.0..1100.0).contains(&uno.mean_latency_ms) && uno.jitter_in_ms > 4.0);
    assert_eq!(preset("tutorial").summary.interval(), 3);

    let calm = preset("false-calm").summary;
    assert!(
        calm.interval() == 2 && (9000.0..10_000.0).contains(&calm.calm_ms) && calm.end.fill < 70
    );
    assert!(calm.advice().starts_with("Not settled"));

    let stall = preset("stall").summary;
    assert_eq!((stall.least_interval, stall.interval(), stall.underruns.len()), (2, 3, 1));
    assert!(stall.end.produced() < 5000, "a second stall");

    let overshoot = preset("overshoot").summary;
    assert_eq!((overshoot.least_interval, overshoot.interval()), (3, 4));

    let small = preset("small-ring");
    assert!(
        small.summary.mean_wait_ms == 7.5
            && small.summary.interval() >= 2 * small.summary.least_interval
    );
    assert_eq!(simulate(&Settings { slots: 64, ..small.settings }).summary.interval(), 2);

    let printing = preset("printing").summary;
    assert!(printing.underruns[0].produced() <= 128 && printing.main_share < 0.8);
}

#[test]
fn the_modifier_takes_effect_at_its_tick() {
    let samples = run(&[(Field::Start, "2"), (Field::Modifier, "8@1000,0@2000")]).samples;
    let taken = |ticks: std::ops::Range<usize>| {
        samples[ticks].iter().filter(|s| s.phase == Phase::Took).count()
    };
    assert_eq!([taken(500..1000), taken(1100..1600), taken(2100..2600)], [250, 50, 250]);
}

#[test]
fn any_settings_conserve_items_and_never_lower_the_interval() {
    let mut random = fastrand::Rng::with_seed(3);
    let choices: [(Field, &[&str]); 8] = [
        (Field::Slots, &["2", "16", "256"]),
        (Field::Clock, &["32768", "1000000", "32000000"]),
        (Field::Prescaler, &["64", "256"]),
        (Field::Backoff, &["add-one", "double", "table"]),
        (Field::Producer, &["random", "steady", "bursts", "stall", "list"]),
        (Field::Wait, &["0", "60000"]),
        (Field::Start, &["1", "255"]),
        (Field::Prints, &["0", "1"]),
    ];
    for _ in 0..60 {
        let changes = choices.map(|(field, values)| (field, values[random.usize(..values.len())]));
        let Simulation { settings, samples, summary } = run(&changes);
        for pair in samples.windows(2) {
            assert!(
                pair[0].produced() <= pair[1].produced()
                    && pair[0].consume_every <= pair[1].consume_every
            );
            assert_eq!(u32::from(pair[1].head), pair[1].consumed % u32::from(settings.slots));
        }
        assert!(
            summary.mean_latency_ms <= summary.worst_latency_ms && summary.jitter_in_ms.is_finite()
        );
        let texts: Vec<_> = Field::all().map(|field| (field, settings.get(field))).collect();
        let texts: Vec<_> = texts.iter().map(|(field, text)| (*field, text.as_str())).collect();
        assert_eq!(Settings::default().with(&texts), Ok(settings));
    }
}

#[test]
fn columns_are_bounded_and_keep_extremes() {
    let samples = preset("tutorial").samples;
    for most in [2, 50, 700] {
        let columns = columns(&samples, 0..u32::try_from(samples.len()).unwrap(), most);
        assert!(columns.len() <= most as usize);
        assert_eq!(
            columns.iter().map(|column| column.items_out).sum::<u32>(),
            samples.last().unwrap().consumed
        );
        assert_eq!(columns.iter().map(|column| column.highest_fill).max(), Some(127));
        assert!(columns.iter().any(|column| column.has_underrun && column.lowest_fill == 0));
    }
}

#[test]
fn a_delay_list_reads_as_people_paste_it() {
    let pasted = "\u{FEFF}# from the scope\r\n2.5 ms\r\n\r\n\"10\";.25\t7ms # slow\r3,0.0004\n";
    let settings = Settings::default().with(&[(Field::Delays, pasted)]).unwrap();
    assert_eq!(settings.delays, [2500, 10_000, 250, 7000, 3000, 0]);
}

#[test]
fn bad_values_name_their_cause() {
    assert!(
        refusal(Field::Delays, "1\n\n-4")
            .starts_with("Line 3: “-4” is not a number of milliseconds")
    );
    assert!(refusal(Field::Delays, &"1 ".repeat(2001)).contains("limit of 2000"));
    assert!(refusal(Field::Delays, " \n").contains("at least one"));
    assert!(refusal(Field::Table, "1,3,2").contains("larger"));
    assert!(refusal(Field::Slots, "100").contains("power of two"));
    assert!(refusal(Field::Seconds, "0").contains("less than one tick"));
    assert!(refusal(Field::Seconds, "80000").contains("the limit is 4000000"));
    for text in ["NaN", "inf", ".", "", "1.2.3", "60000.001", "99999999999999999999999"] {
        assert!(refusal(Field::Wait, text).contains("from 0 to 60000"), "{text}");
    }
}
