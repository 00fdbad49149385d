use ringside_core::demo::Rgb;

#[derive(Clone, Copy)]
pub enum Parsed {
    Banner,
    Consumed { item: u32, interval: u16 },
    Underrun { consume_every: u8 },
    Produced { item: u32 },
}

type Fields = fn(&mut &str) -> Option<Parsed>;

/// The arrows before a line are left out: forums and HTML change them.
const KINDS: [(&str, Fields); 4] = [
    ("Consumed:", |rest| {
        let item = colour(rest)?;
        word(rest, "consuming every:")?;
        Some(Parsed::Consumed { item, interval: number(rest)? })
    }),
    ("Produced:", |rest| Some(Parsed::Produced { item: colour(rest)? })),
    ("Increased consume", |rest| {
        *rest = rest.trim_start_matches(['\\', '_']);
        word(rest, "every to:")?;
        Some(Parsed::Underrun { consume_every: number(rest)? })
    }),
    ("Producer/Consumer Example", |_| Some(Parsed::Banner)),
];

/// Every line of the tutorial's in `text`, and whether it runs to the very end. `None` stands for
/// one that starts well and then breaks off.
pub fn scan(text: &str) -> impl Iterator<Item = (Option<Parsed>, bool)> {
    text.match_indices(['C', 'P', 'I']).filter_map(move |(start, _)| {
        let (mut rest, fields) = KINDS
            .iter()
            .find_map(|(key, fields)| Some((text[start..].strip_prefix(key)?, fields)))?;
        Some((fields(&mut rest), rest.is_empty()))
    })
}

/// Whether a line that could not be read is the remains of one, or stands for lines left out.
pub fn hides_lines(text: &str) -> bool {
    let remains =
        ["<<<", "Consum", "sumed", "suming", "every", "ry:", "Queue", "empty!", "\u{FFFD}"];
    let is_ellipsis = text.trim_matches(|c: char| !matches!(c, '.' | '…') && !c.is_alphanumeric());
    remains.iter().any(|piece| text.contains(piece))
        || ["...", "…", "snip"].contains(&is_ellipsis)
        || text.contains("lines")
}

fn word(rest: &mut &str, word: &str) -> Option<()> {
    *rest = rest.trim_start().strip_prefix(word)?;
    Some(())
}

fn number<T: std::str::FromStr>(rest: &mut &str) -> Option<T> {
    let start = rest.trim_start();
    *rest = start.trim_start_matches(|c: char| c.is_ascii_digit());
    start[..start.len() - rest.len()].parse().ok()
}

fn colour(rest: &mut &str) -> Option<u32> {
    let mut byte_after = |mark| word(rest, mark).and_then(|()| number(rest));
    let colour = Rgb { r: byte_after("(")?, g: byte_after(",")?, b: byte_after(",")? };
    word(rest, ")").map(|()| colour.number())
}
