//! Shows that a long check is alive: on one line in a terminal, and now and then in a log.

use ringside_verify::Progress;
use std::io::IsTerminal;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

const QUIET_START: Duration = Duration::from_secs(1);
const WIDTH: usize = 50;

/// The meter has a thread of its own, so that it goes on while clang runs too.
pub fn showing<T>(work: impl FnOnce(&mut dyn FnMut(Progress)) -> T) -> T {
    let (sender, receiver) = mpsc::channel();
    std::thread::scope(|scope| {
        scope.spawn(move || show(&receiver));
        work(&mut move |progress| _ = sender.send(progress))
    })
}

fn show(receiver: &Receiver<Progress>) {
    let (is_terminal, started) = (std::io::stderr().is_terminal(), Instant::now());
    let period = Duration::from_millis(if is_terminal { 300 } else { 5_000 });
    let (mut latest, mut due, mut is_on_screen) =
        (Progress::Compiling, period.max(QUIET_START), false);
    loop {
        match receiver.recv_timeout(due.saturating_sub(started.elapsed())) {
            Ok(progress) => latest = progress,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        if started.elapsed() >= due {
            let words = match latest {
                Progress::Compiling => "Compiling".into(),
                Progress::Guessing => "Guessing the glue".into(),
                Progress::Searching { states } => format!("Searching: {states} states so far"),
            };
            let line = format!("{words} ({} s)", started.elapsed().as_secs());
            if is_terminal {
                eprint!("{line:WIDTH$}\r")
            } else {
                eprintln!("{line}")
            }
            (due, is_on_screen) = (started.elapsed() + period, is_terminal);
        }
    }
    if is_on_screen {
        eprint!("{:WIDTH$}\r", "");
    }
}
