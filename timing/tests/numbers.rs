use ringside_timing::numbers::delay_readings;
use ringside_timing::{Field, Settings};

fn read(field: Field, text: &str) -> Result<String, String> {
    let settings = Settings::default().with(&[(field, text)]).map_err(|error| error.message)?;
    Ok(settings.get(field))
}

#[test]
fn a_clock_and_a_length_read_as_people_write_them() {
    let sixteen = [
        "16 MHz",
        "16e6",
        "16,000,000",
        "16.000.000",
        "16 000 000",
        "16000000UL",
        "16_000_000",
        "1.6E+07",
        "16mhz",
    ];
    for text in sixteen {
        assert_eq!(read(Field::Clock, text).as_deref(), Ok("16000000"), "{text}");
    }
    for text in ["18.432M", "18432 kHz", "18,432 MHz", "18,432 kHz", "18.432\u{A0}MHz"] {
        assert_eq!(read(Field::Clock, text).as_deref(), Ok("18432000"), "{text}");
    }
    for (text, seconds) in [("10 s", "10"), ("2 min", "120"), ("1,5", "1.5"), ("500ms", "0.5")] {
        assert_eq!(read(Field::Seconds, text).as_deref(), Ok(seconds), "{text}");
    }
}

#[test]
fn what_is_unclear_or_out_of_range_is_named() {
    let cases = [
        (Field::Wait, "1,500", "could mean 1500 or 1.500"),
        (Field::Clock, "16", "as in 16 MHz"),
        (Field::Clock, "16 GHz", "“16 GHz” is not"),
        (Field::Clock, "32.768", "“32.768” is not"),
        (Field::Seed, "1.5", "not a whole number"),
        (Field::Seconds, "1e99", "from 0 to 86400"),
        (Field::Delays, "delay_ms", "Line 1: “delay_ms” is not"),
        (Field::Delays, "delay\n3\n4 parsecs", "Line 3: “4 parsecs” is not"),
        (Field::Delays, "900\n1,500\n20", "Line 2: “1,500” could mean"),
        (Field::Delays, "1,5\n2,5\n3,5", "Line 1: “1,5” could be one delay with a decimal comma"),
        (Field::Delays, "4\t7\n9\t2", "2 columns"),
    ];
    for (field, text, words) in cases {
        let message = read(field, text).unwrap_err();
        assert!(message.contains(words), "{text}: {message}");
    }
}

#[test]
fn delays_read_as_they_are_pasted() {
    let cases = [
        ("2,2,30", "2,2,30"),
        ("1,5", "1,5"),
        ("1,500", "1,500"),
        ("1, 5, 7", "1,5,7"),
        ("1,5;12,5", "1.5,12.5"),
        ("1,5 ms\n2,5 ms", "1.5,2.5"),
        ("1,5\n2\n3,25", "1.5,2,3.25"),
        ("1,5\n2,05", "1.5,2.05"),
        ("\"1,5\"\n7", "1.5,7"),
        ("delay_ms\n1,5\n2,5", "1.5,2.5"),
        ("1500us, 12 µs, 0.002 s", "1.5,0.012,2"),
        ("Scope capture\n\nDelay (µs)\n1500\n250", "1.5,0.25"),
        ("n,time_ms,delay_ms\n1,0,4\n2,4,9\n,,\n", "4,9"),
        ("Nr;Wartezeit\r\n1;1,5\r\n2;12,5\r\n3;4", "1.5,12.5,4"),
        ("first read\t3.5\nsecond read\t4", "3.5,4"),
        ("1, 2, 3,\n4, 5, 6,", "1,2,3,4,5,6"),
        ("900.5\n1,500.5", "900.5,1500.5"),
    ];
    for (text, delays) in cases {
        assert_eq!(read(Field::Delays, text).as_deref(), Ok(delays), "{text}");
    }
}

#[test]
fn an_unclear_list_offers_each_reading() {
    let offered: Vec<_> = delay_readings("1,5\n2,5\n3,5")
        .iter()
        .map(|reading| format!("{} {}", reading.key, read(Field::Delays, &reading.text).unwrap()))
        .collect();
    let expected =
        ["decimal-commas 1.5,2.5,3.5", "column-1 1,2,3", "column-2 5,5,5", "list 1,5,2,5,3,5"];
    assert_eq!(offered, expected);
    assert!(delay_readings("1,5").is_empty());
}
