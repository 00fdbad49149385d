use crate::Answer;
use anyhow::anyhow;
use ringside_timing::sizing::{Receiver, Setting};
use serde_json::json;

#[derive(clap::Args)]
pub struct Arguments {
    /// The port's speed
    #[arg(long)]
    baud: String,
    /// The longest time that main goes without reading
    #[arg(long, value_name = "MS")]
    stall_ms: String,
    /// Data bits, parity and stop bits [default: 8N1]
    #[arg(long)]
    frame: Option<String>,
    /// Bytes come in bursts of this many [default: they never pause]
    #[arg(long, value_name = "BYTES", requires = "burst_every_ms")]
    burst: Option<String>,
    /// The time from the start of one burst to the start of the next
    #[arg(long, value_name = "MS", requires = "burst")]
    burst_every_ms: Option<String>,
    /// How often main reads when it is not stalled [default: all the time]
    #[arg(long, value_name = "MS")]
    read_every_ms: Option<String>,
    /// The most bytes that main takes each time [default: all]
    #[arg(long, value_name = "BYTES", requires = "read_every_ms")]
    bytes_per_read: Option<String>,
}

impl Arguments {
    pub fn run(self) -> anyhow::Result<Answer> {
        let given = [
            (Setting::Baud, Some(self.baud)),
            (Setting::Stall, Some(self.stall_ms)),
            (Setting::Frame, self.frame),
            (Setting::Burst, self.burst),
            (Setting::BurstEvery, self.burst_every_ms),
            (Setting::ReadEvery, self.read_every_ms.or(Some("1us".into()))),
            (Setting::BytesPerRead, self.bytes_per_read),
        ];
        let mut receiver = Receiver::default();
        for (setting, text) in
            given.into_iter().filter_map(|(setting, text)| Some((setting, text?)))
        {
            receiver = receiver
                .with(setting, &text)
                .map_err(|cause| anyhow!("--{}: {cause}", setting.key()))?;
        }
        let size = receiver.size();
        let scope = "This holds while interrupts stay on, and if the ring has emptied before the next stall.";
        let text = [receiver.advice(), format!("A byte takes {:.1} µs.", receiver.byte_us())];
        let json = json!({
            "backlog": size.map(|size| size.backlog),
            "slots": size.map(|size| size.slots),
            "byte_us": receiver.byte_us(),
            "advice": receiver.advice(),
        });
        Ok(Answer {
            text: text.into_iter().chain(size.map(|_| scope.into())).collect(),
            json,
            exit_code: u8::from(size.is_none()),
        })
    }
}
