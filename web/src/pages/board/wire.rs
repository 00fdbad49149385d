//! The life of a serial connection: choose a port, flash if asked, then listen.

use crate::browser::serial::{Connection, TRACE_BAUD};
use crate::browser::{self, now_ms, serial_advice};
use crate::comparison::Live;
use crate::pages::firmware::{Build, modifier_command};
use ringside_board::flash::{FlashError, Port, Stage, Unplugged, flash};
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

const READ_MS: u32 = 80;
const SILENCE_MS: f64 = 4_000.0;
const UNPLUGGED: &str = "The connection to the board was lost. Your capture is kept: plug it in and press Connect to carry on.";

#[derive(Clone, PartialEq)]
pub enum Phase {
    Idle,
    Failed(String),
    Choosing,
    Flashing(Stage),
    Listening { was_flashed: bool, is_silent: bool },
}

/// What the page asks of the task that holds the port.
#[derive(Default)]
struct Requests {
    outgoing: String,
    should_close: bool,
}

#[derive(Clone)]
pub struct Wire {
    pub phase: UseStateHandle<Phase>,
    requests: Rc<RefCell<Requests>>,
    live: Live,
}

#[hook]
pub fn use_wire(live: Live) -> Wire {
    let wire = Wire {
        phase: use_state_eq(|| Phase::Idle),
        requests: use_mut_ref(Requests::default),
        live,
    };
    use_effect_with((), {
        let wire = wire.clone();
        move |()| move || wire.disconnect()
    });
    wire
}

impl Wire {
    pub fn is_listening(&self) -> bool {
        matches!(*self.phase, Phase::Listening { .. })
    }

    pub fn disconnect(&self) {
        self.requests.borrow_mut().should_close = true;
    }

    pub fn send_modifier(&self, value: u8) {
        self.requests.borrow_mut().outgoing += &modifier_command(value);
    }

    /// `on_live` is called once records may start to arrive.
    pub fn connect(&self, build: Option<Build>, on_live: Callback<()>) {
        let wire = self.clone();
        wire.requests.take();
        wire.phase.set(Phase::Choosing);
        browser::spawn(async move {
            let ended = match Connection::choose().await {
                Ok(mut connection) => {
                    let ended = wire.use_port(&mut connection, build, on_live).await;
                    connection.close().await;
                    ended
                }
                Err(message) => Err(message),
            };
            wire.phase.set(ended.map_or_else(Phase::Failed, |()| Phase::Idle));
        });
    }

    async fn use_port(
        &self,
        connection: &mut Connection,
        build: Option<Build>,
        on_live: Callback<()>,
    ) -> Result<(), String> {
        if let Some(build) = build {
            let image = build.image().await?;
            let flashed = async {
                flash(connection, &image, |stage| self.phase.set(Phase::Flashing(stage))).await?;
                connection.set_baud(TRACE_BAUD).await.map_err(FlashError::from)
            };
            flashed.await.map_err(|error| match error {
                FlashError::Unplugged => format!("{error}{}", serial_advice::lost()),
                _ => error.to_string(),
            })?;
        }
        self.live.mark_break();
        self.live.set_running(true);
        on_live.emit(());
        let listened = self.listen(connection, build.is_some()).await;
        self.live.push(&connection.take_unread());
        self.live.set_running(true);
        listened.map_err(|Unplugged| format!("{UNPLUGGED}{}", serial_advice::lost()))
    }

    async fn listen(
        &self,
        connection: &mut Connection,
        was_flashed: bool,
    ) -> Result<(), Unplugged> {
        let mut last_heard = now_ms();
        while !self.requests.borrow().should_close {
            self.phase.set(Phase::Listening {
                was_flashed,
                is_silent: now_ms() - last_heard > SILENCE_MS,
            });
            let outgoing = std::mem::take(&mut self.requests.borrow_mut().outgoing);
            if !outgoing.is_empty() {
                connection.write(outgoing.as_bytes()).await?;
            }
            let bytes = connection.read(usize::MAX, READ_MS).await?;
            if !bytes.is_empty() {
                last_heard = now_ms();
                self.live.push(&bytes);
            }
        }
        Ok(())
    }
}
