use crate::Answer;
use anyhow::Context;
use clap::builder::{PossibleValue, PossibleValuesParser};
use ringside_scheduler::{Actor, Choice};
use ringside_stepper::checker::{DEFAULT_STATE_LIMIT, Search, Verdict, scope};
use ringside_stepper::{Hardware, Run, Setup, Side};
use ringside_teaching::lessons;
use ringside_teaching::view::narrate;
use serde_json::json;

#[derive(clap::Args)]
pub struct Arguments {
    /// The lesson
    #[arg(value_parser = lesson_ids())]
    id: String,
    /// Which side enqueues
    #[arg(long, default_value = "main", value_parser = ["main", "isr"])]
    producer: String,
    /// The ring's size [default: the lesson's own]
    #[arg(long, value_name = "N")]
    slots: Option<u32>,
    /// Give up, with the verdict "unknown", after this many states
    #[arg(long, value_name = "N", default_value_t = DEFAULT_STATE_LIMIT)]
    max_states: usize,
}

fn lesson_ids() -> PossibleValuesParser {
    PossibleValuesParser::new(
        lessons::ALL.iter().map(|lesson| PossibleValue::new(lesson.id).help(lesson.change)),
    )
}

impl Arguments {
    pub fn run(self) -> anyhow::Result<Answer> {
        let lesson = lessons::find(&self.id).context("no such lesson")?;
        let producer = Side::from_key(&self.producer).context("no such producer")?;
        let setup = lesson.setup_with(producer, self.slots.unwrap_or(lesson.slots.into()))?;
        let mut search = Search::new(setup, self.max_states);
        let verdict = search.finish();
        let (states, scope) = (search.states(), scope(&setup));

        let mut text =
            vec![format!("{}: {} ({states} states)", lesson.id, verdict.key()), scope.clone()];
        let mut json =
            json!({ "verdict": verdict.key(), "states": states, "schedule": [], "scope": scope });
        match &verdict {
            Verdict::Safe => {}
            Verdict::CutOff => text.push("The search was cut off, so it proves nothing. Raise --max-states or use fewer slots.".into()),
            Verdict::Broken { fault, schedule } => {
                json["schedule"] = schedule.iter().map(|&choice| name(choice, &setup)).collect();
                json["fault"] = json!({ "kind": fault.kind(), "message": fault.to_string() });
                text.push("\nA shortest schedule that shows it:".into());
                let mut run = Run::new(setup);
                for &choice in schedule {
                    run.choose(choice)?;
                    text.push(format!("{:4}. {}", run.cursor(), narrate(&run)));
                }
            }
        }
        Ok(Answer { text, json, exit_code: u8::from(verdict != Verdict::Safe) })
    }
}

fn name(choice: Choice, setup: &Setup) -> String {
    let cast = setup.cast();
    match (choice, setup.hardware) {
        (Choice::Main, _) => "main".into(),
        (Choice::Drain(position), _) => format!("drain-{position}"),
        (Choice::Flush, _) => cast.other_call.map_or("flush", |call| call.entry).into(),
        (Choice::Device(_), _) => if cast.dma.is_some() { "dma" } else { "byte-ends" }.into(),
        (Choice::Reenter(_), _) => "isr-again".into(),
        (_, Hardware::TwoCores) => "second-core".into(),
        (Choice::Run(1), Hardware::SecondProducer) => "second-producer".into(),
        _ => {
            let part = choice.handler().and_then(|handler| cast.part(Actor::Handler(handler)));
            part.map_or("", |part| part.name).to_ascii_lowercase().replace(' ', "-")
        }
    }
}
