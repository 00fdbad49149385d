use crate::Answer;
use anyhow::{anyhow, bail};
use ringside_timing::numbers::delay_readings;
use ringside_timing::{Field, Settings, simulate};
use serde_json::json;

/// The values stay text, so that the page and the command line check them alike.
#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// The CPU clock, such as 16000000 or 16MHz [default: 16000000]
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
    /// How to read delays that can be read in several ways: decimal-commas, column-N or list
    #[arg(long, value_name = "HOW", requires = "delays")]
    read_as: Option<String>,
}

impl Arguments {
    fn delays(&self) -> anyhow::Result<Option<String>> {
        let Some(delays) = &self.delays else { return Ok(None) };
        let readings = delay_readings(delays);
        let chosen = readings.iter().find(|reading| Some(&reading.key) == self.read_as.as_ref());
        match (chosen, Settings::default().with(&[(Field::Delays, delays)])) {
            (Some(reading), _) => Ok(Some(reading.text.clone())),
            (None, Err(error)) if !readings.is_empty() => {
                let keys: Vec<_> = readings.iter().map(|reading| reading.key.as_str()).collect();
                bail!("--{error} Add --read-as with one of: {}.", keys.join(", "))
            }
            (None, Ok(_)) if self.read_as.is_some() => {
                bail!("--read-as: these delays can be read in only one way, so leave it out.")
            }
            (None, _) => Ok(Some(delays.clone())),
        }
    }

    fn settings(&self) -> anyhow::Result<Settings> {
        let delays = self.delays()?;
        let given = [
            (Field::Clock, self.clock.as_deref()),
            (Field::Seconds, self.seconds.as_deref()),
            (Field::Prescaler, self.prescaler.as_deref()),
            (Field::Slots, self.slots.as_deref()),
            (Field::Start, self.start.as_deref()),
            (Field::Backoff, self.backoff.as_deref()),
            (Field::Seed, self.seed.as_deref()),
            (Field::Delays, delays.as_deref()),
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
