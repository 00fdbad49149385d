use crate::Answer;
use anyhow::anyhow;
use ringside_sim::timing::{Field, Settings, simulate};
use serde_json::json;

/// The values stay text, so that the page and the command line check them alike.
#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// The CPU clock [default: 16000000]
    #[arg(long, value_name = "HZ")]
    clock: Option<String>,
    /// How long to run [default: 30]
    #[arg(long, value_name = "S")]
    seconds: Option<String>,
    /// Timer0's prescaler: 1, 8, 64, 256 or 1024 [default: 256]
    #[arg(long, value_name = "N")]
    prescaler: Option<String>,
    /// The ring's size [default: 128]
    #[arg(long, value_name = "N")]
    slots: Option<String>,
    /// consume_every at the start [default: 1]
    #[arg(long, value_name = "N")]
    start: Option<String>,
    /// add-one or double [default: add-one]
    #[arg(long, value_name = "RULE")]
    backoff: Option<String>,
    /// The seed of the producer's random waits [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<String>,
    /// Your own producer's waits in ms, used over and over, such as 2,2,30
    #[arg(long, value_name = "LIST")]
    delays: Option<String>,
}

impl Arguments {
    fn settings(&self) -> anyhow::Result<Settings> {
        let given = [
            (Field::Clock, self.clock.as_deref()),
            (Field::Seconds, self.seconds.as_deref()),
            (Field::Prescaler, self.prescaler.as_deref()),
            (Field::Slots, self.slots.as_deref()),
            (Field::Start, self.start.as_deref()),
            (Field::Backoff, self.backoff.as_deref()),
            (Field::Seed, self.seed.as_deref()),
            (Field::Delays, self.delays.as_deref()),
            (Field::Producer, self.delays.as_ref().map(|_| "list")),
        ];
        let changes: Vec<_> =
            given.into_iter().filter_map(|(field, text)| Some((field, text?))).collect();
        Settings::default().with(&changes).map_err(|error| anyhow!("--{error}"))
    }

    pub fn run(self) -> anyhow::Result<Answer> {
        let settings = self.settings()?;
        let run = simulate(&settings);
        let (summary, end) = (&run.summary, run.summary.end);
        let mut text = vec![format!(
            "{} ticks of {:.3} ms, {} items out",
            end.tick,
            settings.tick_ms(),
            end.consumed
        )];
        text.extend(summary.underruns.iter().map(|at| {
            format!(
                "underrun at tick {}, after {} items: consume_every becomes {}",
                at.tick, at.consumed, at.consume_every
            )
        }));
        text.extend([
            format!(
                "consume_every ends at {}, with no underrun in the last {:.1} s",
                end.consume_every,
                summary.calm_ms / 1000.0
            ),
            format!(
                "latency {:.0} ms on average; {:.0} ms lost to rebuffering",
                summary.mean_latency_ms, summary.rebuffering_ms
            ),
            summary.advice(),
        ]);
        let underruns: Vec<_> = summary
            .underruns
            .iter()
            .map(|at| json!({ "tick": at.tick, "consumed": at.consumed }))
            .collect();
        let json = json!({ "consume_every": end.consume_every, "underruns": underruns, "ticks": end.tick, "consumed": end.consumed });
        Ok(Answer { text, json, exit_code: 0 })
    }
}
