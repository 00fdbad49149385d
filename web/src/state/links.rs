//! Runs and lab settings as the query of a link. Whatever can be read of a damaged link is kept.

use crate::state::moment;
use crate::state::route::{Page, Query, href};
use ringside_scheduler::{decode, encode};
use ringside_stepper::{Hardware, Run, Setup, Side, Start};
use ringside_teaching::course::Position;
use ringside_teaching::lessons::Lesson;
use ringside_teaching::view::Naming;
use ringside_timing::{Field, Settings};

const VERSION: &str = "1";
/// The same, but `UCSR0B |= …` is two steps. Only links to a transmitter's lessons need it.
const VERSION_2: &str = "2";
/// Version 2, with `hand` and `at` for the lab and `from` for the playground. Only links with one of them need it.
pub(super) const VERSION_3: &str = "3";
pub const PLAYGROUND_SLOTS: [u16; 8] = [2, 4, 8, 16, 32, 64, 128, 256];

pub fn new_query() -> Query {
    query_of_version(VERSION)
}

pub(super) fn query_of_version(version: &str) -> Query {
    let mut query = Query::default();
    query.add("v", version);
    query
}

/// Reads a query, and remembers the first thing that was wrong with it.
pub struct LinkReader<'a> {
    query: Option<&'a Query>,
    pub problem: Option<String>,
}

impl<'a> LinkReader<'a> {
    pub fn new(query: &'a Query) -> Self {
        match query.get("v") {
            None | Some(VERSION | VERSION_2 | VERSION_3) => {
                Self { query: Some(query), problem: None }
            }
            Some(_) => {
                let problem = "This link is in a format that this Ringside does not know. It may be damaged, or from a newer release. The page starts afresh.";
                Self { query: None, problem: Some(problem.into()) }
            }
        }
    }

    fn complain(&mut self, cause: &str) {
        self.problem.get_or_insert_with(|| {
            format!(
                "This link is damaged: {}. What could be read of it is shown.",
                cause.trim_end_matches('.')
            )
        });
    }

    pub fn read<T>(&mut self, key: &str, parse: impl FnOnce(&str) -> Option<T>) -> Option<T> {
        let value = parse(self.query?.get(key)?);
        if value.is_none() {
            self.complain(&format!("its value for “{key}” is not allowed"));
        }
        value
    }

    pub fn playground(&mut self) -> (Run, Naming) {
        let slots = self.read("slots", |text| {
            text.parse().ok().filter(|slots| PLAYGROUND_SLOTS.contains(slots))
        });
        let plain = Setup::plain(
            slots.unwrap_or(4),
            self.read("producer", Side::from_key).unwrap_or(Side::Main),
        );
        let is_paced = self
            .read("pacing", |text| ["off", "on"].iter().position(|&key| key == text))
            == Some(1);
        let naming = self.read("names", Naming::from_key).unwrap_or_default();
        let setup = if is_paced { plain.with_pacing() } else { plain };
        let prepared = self.read("from", |text| moment::starting_from(setup, text));
        (self.run(prepared.unwrap_or(setup)), naming)
    }

    /// `saved` is where the learner last was.
    pub fn course(&mut self, saved: Option<Position>) -> Position {
        let start = self
            .read("step", Position::named)
            .or_else(|| self.read("chapter", |text| Position::of_chapter_link(text.parse().ok()?)))
            .or_else(|| self.read("beat", |text| Position::of_walkthrough(text.parse().ok()?)))
            .or(saved)
            .unwrap_or_else(|| Position::at(0));
        self.read("did", |letters| start.clone().after_letters(letters)).unwrap_or(start)
    }

    pub fn lesson(&mut self, lesson: &Lesson) -> Run {
        let producer = self
            .read("producer", |key| Side::from_key(key).filter(|side| lesson.roles.contains(side)));
        self.run(lesson.setup(producer.unwrap_or(lesson.roles[0])))
    }

    fn run(&mut self, setup: Setup) -> Run {
        let mut run = Run::new(setup);
        let steps = self.query.and_then(|query| query.get("run")).unwrap_or_default();
        let version = self.query.and_then(|query| query.get("v"));
        let (cursors, made) = match decode(steps) {
            Ok(choices) if matches!(version, Some(VERSION_2 | VERSION_3)) => {
                let made = run.extend(&choices);
                ((0..=run.cursor()).collect(), made)
            }
            Ok(choices) => run.extend_from_version_1(&choices),
            Err(error) => (vec![0], Err(error)),
        };
        if let Err(error) = made {
            self.complain(&error.to_string());
        }
        if let Some(cursor) =
            self.read("at", |text| cursors.get(text.parse::<usize>().ok()?).copied())
        {
            run.seek(cursor);
        }
        run
    }

    /// `None` if no key has the prefix.
    pub fn settings(&mut self, prefix: &str) -> Option<Settings> {
        let query = self.query?;
        let given = |field: Field| Some((field, query.get(&format!("{prefix}{}", field.key()))?));
        let mut changes: Vec<_> = Field::all().filter_map(given).collect();
        changes.first()?;
        loop {
            let error = match Settings::default().with(&changes) {
                Ok(settings) => return Some(settings),
                Err(error) => error,
            };
            self.complain(&error.to_string());
            let at_fault = changes.iter().position(|(field, _)| *field == error.field);
            changes.remove(at_fault.unwrap_or(0));
        }
    }
}

pub fn course_query(position: &Position) -> Query {
    let mut query = new_query();
    query.add("step", position.beat().id);
    if !position.letters().is_empty() {
        query.add("did", position.letters());
    }
    query
}

/// Opens a lesson's C in the editor.
pub fn repair_href(lesson: &Lesson, producer: Side) -> String {
    let mut query = new_query();
    query.add("lesson", lesson.id);
    query.add("producer", producer.key());
    href(Page::YourCode, &query)
}

pub fn playground_query(run: &Run, naming: Naming) -> Query {
    let start = run.setup().start;
    let mut query = if start == Start::RESET { new_query() } else { moment::query_from(start) };
    query.add("slots", run.setup().slots);
    query.add("pacing", if run.setup().paced { "on" } else { "off" });
    query.add("names", naming.key());
    with_run(query, run)
}

pub fn lesson_query(run: &Run) -> Query {
    let is_transmitter = run.setup().hardware == Hardware::Transmitter;
    with_run(query_of_version(if is_transmitter { VERSION_2 } else { VERSION }), run)
}

fn with_run(mut query: Query, run: &Run) -> Query {
    query.add("producer", run.setup().producer.key());
    query.add("run", encode(run.choices()));
    if run.cursor() < run.choices().len() {
        query.add("at", run.cursor());
    }
    query
}

/// The start of a link to these runs, paused at a tick or else at the end.
pub fn lab_query<'a>(mut runs: impl Iterator<Item = &'a Settings>, at: Option<u32>) -> Query {
    let needs_version_3 = at.is_some() || runs.any(|settings| !settings.hand.is_empty());
    let mut query = query_of_version(if needs_version_3 { VERSION_3 } else { VERSION });
    at.into_iter().for_each(|tick| query.add("at", tick));
    query
}

/// Leaves out what is at its default, but for the clock, which shows that the run is there.
pub fn add_settings(query: &mut Query, prefix: &str, settings: &Settings) {
    let defaults = Settings::default();
    for field in Field::all()
        .filter(|&field| field == Field::Clock || settings.get(field) != defaults.get(field))
    {
        query.add(&format!("{prefix}{}", field.key()), settings.get(field));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_version_1_playground_link_opens_whole() {
        let query = Query::parse("v=1&slots=8&pacing=on&names=rd-wr&producer=isr&run=i8m3s2&at=11");
        let mut link = LinkReader::new(&query);
        let (run, naming) = link.playground();
        assert_eq!((link.problem, run.cursor(), run.machine().memory.tail), (None, 11, 7));
        assert_eq!(playground_query(&run, naming), query);
    }

    #[test]
    fn a_version_1_transmitter_link_shows_the_same_run_in_todays_steps() {
        let lesson = ringside_teaching::lessons::find("tx-resend").unwrap();
        let open = |text: &str| {
            let query = Query::parse(text);
            let mut link = LinkReader::new(&query);
            (link.lesson(lesson), link.problem)
        };
        let (whole, problem) = open("v=1&producer=main&run=m4fifimfi");
        assert_eq!((problem, whole.fault().map(|fault| fault.kind())), (None, Some("repeated")));
        let (run, _) = open("v=1&producer=main&run=m4fifimfi&at=9");
        assert_eq!(lesson_query(&run), Query::parse("v=2&producer=main&run=m4fifim2fi&at=10"));
        assert_eq!(open("v=2&producer=main&run=m4fifim2fi&at=10"), (run, None));
    }

    #[test]
    fn a_version_1_lab_link_opens_whole() {
        let query = Query::parse(
            "v=1&clock=18432000&modifier=2@500&producer=list&delays=1.5,20&pin.clock=16000000",
        );
        let mut link = LinkReader::new(&query);
        let (settings, pinned) = (link.settings("").unwrap(), link.settings("pin.").unwrap());
        assert_eq!(
            (link.problem, &settings.delays, &pinned),
            (None, &vec![1500, 20_000], &Settings::default())
        );
        let mut written = new_query();
        add_settings(&mut written, "", &settings);
        add_settings(&mut written, "pin.", &pinned);
        assert_eq!(written, query);
    }

    /// A link leaves these out, so changing one would change what old links mean.
    #[test]
    fn the_defaults_of_version_1_stand() {
        let defaults: Vec<_> = Field::all().map(|field| Settings::default().get(field)).collect();
        assert_eq!(
            defaults.join(" "),
            "16000000 256 128 1 add-one 1,2,3,5,8,13 0 30 random 1 7.5 40 300 1500 1500 2,2,3,25,4,9 0 "
        );
    }

    #[test]
    fn a_damaged_link_keeps_what_it_can() {
        let query = Query::parse("v=1&slots=8&run=m3sm&prescaler=1&clock=fast&seconds=9000");
        let mut link = LinkReader::new(&query);
        let (run, _) = link.playground();
        assert_eq!((run.setup().slots, run.cursor()), (8, 4));
        assert!(link.problem.as_ref().unwrap().contains("step 5 cannot happen"));
        assert_eq!(link.settings("").unwrap().prescaler, 1);
    }
}
