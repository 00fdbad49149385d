//! Web Serial. web-sys offers it only behind an unstable flag, which plain `trunk serve` lacks.

use super::{now_ms, property, serial_advice, window};
use js_sys::{Array, Object, Promise, Reflect, Uint8Array};
use ringside_board::flash::{Port, Unplugged};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

#[wasm_bindgen]
extern "C" {
    type Serial;
    #[wasm_bindgen(method, catch, js_name = requestPort)]
    async fn request_port(this: &Serial) -> Result<JsValue, JsValue>;

    type SerialPort;
    #[wasm_bindgen(method, catch)]
    async fn open(this: &SerialPort, options: Object) -> Result<(), JsValue>;
    #[wasm_bindgen(method, catch)]
    async fn close(this: &SerialPort) -> Result<(), JsValue>;
    #[wasm_bindgen(method, catch, js_name = setSignals)]
    async fn set_signals(this: &SerialPort, signals: Object) -> Result<(), JsValue>;
    #[wasm_bindgen(method, getter)]
    fn readable(this: &SerialPort) -> Option<Stream>;
    #[wasm_bindgen(method, getter)]
    fn writable(this: &SerialPort) -> Option<Stream>;

    type Stream;
    #[wasm_bindgen(method, js_name = getReader)]
    fn reader(this: &Stream) -> Lock;
    #[wasm_bindgen(method, js_name = getWriter)]
    fn writer(this: &Stream) -> Lock;

    /// A stream's reader or writer.
    type Lock;
    #[wasm_bindgen(method)]
    fn read(this: &Lock) -> Promise;
    #[wasm_bindgen(method, catch)]
    async fn write(this: &Lock, bytes: Uint8Array) -> Result<(), JsValue>;
    #[wasm_bindgen(method, catch)]
    async fn cancel(this: &Lock) -> Result<(), JsValue>;
    #[wasm_bindgen(method, js_name = releaseLock)]
    fn release(this: &Lock);
}

pub const TRACE_BAUD: u32 = 115_200;

fn serial() -> Option<Serial> {
    Some(property(&window().navigator(), "serial"))
        .filter(JsValue::is_object)
        .map(JsCast::unchecked_into)
}

pub fn is_supported() -> bool {
    serial().is_some()
}

fn object(entries: &[(&str, JsValue)]) -> Object {
    let object = Object::new();
    entries.iter().for_each(|(key, value)| drop(Reflect::set(&object, &(*key).into(), value)));
    object
}

pub struct Connection {
    port: SerialPort,
    baud: u32,
    reader: Option<Lock>,
    /// A read cannot be taken back, so one that outlasts its time-out is kept for the next call.
    pending: Option<Promise>,
    unread: Vec<u8>,
}

impl Connection {
    /// Asks the user for a port and opens it. The error says what to do.
    pub async fn choose() -> Result<Self, String> {
        let serial = serial().ok_or("This browser has no Web Serial.")?;
        let port = serial.request_port().await.map_err(|error| match property(&error, "name").as_string().as_deref() {
            Some("SecurityError") => "The browser does not let this page use serial ports. If it is inside another page, open it in a tab of its own.".into(),
            _ => serial_advice::no_port(),
        })?;
        let mut connection = Self {
            port: port.unchecked_into(),
            baud: 0,
            reader: None,
            pending: None,
            unread: Vec::new(),
        };
        connection.set_baud(TRACE_BAUD).await.map_err(|Unplugged| serial_advice::cannot_open())?;
        Ok(connection)
    }

    pub async fn close(&mut self) {
        self.pending = None;
        if let Some(reader) = self.reader.take() {
            let _ = reader.cancel().await;
            reader.release();
        }
        if std::mem::take(&mut self.baud) != 0 {
            let _ = self.port.close().await;
        }
    }

    /// Waits until more bytes have come, or the time is up.
    async fn fill(&mut self, timeout_ms: f64) -> Result<(), Unplugged> {
        let reader =
            self.reader.take().or_else(|| Some(self.port.readable()?.reader())).ok_or(Unplugged)?;
        let read = self.pending.take().unwrap_or_else(|| reader.read());
        let timeout = Promise::new(&mut |resolve, _| {
            let _ = window().set_timeout_with_callback_and_timeout_and_arguments_0(
                &resolve,
                timeout_ms.ceil() as i32,
            );
        });
        match JsFuture::from(Promise::race(&Array::of2(&read, &timeout))).await {
            Ok(timed_out) if timed_out.is_undefined() => {
                (self.reader, self.pending) = (Some(reader), Some(read))
            }
            Ok(result) if property(&result, "done").is_truthy() => {
                reader.release();
                return Err(Unplugged);
            }
            Ok(result) => {
                self.unread.extend(Uint8Array::new(&property(&result, "value")).to_vec());
                self.reader = Some(reader);
            }
            Err(error) => {
                reader.release();
                // After noise on the line the port offers a new stream. After anything else it is gone.
                let name = property(&error, "name").as_string().unwrap_or_default();
                if !["FramingError", "ParityError", "BreakError", "BufferOverrunError"]
                    .contains(&name.as_str())
                {
                    return Err(Unplugged);
                }
            }
        }
        Ok(())
    }

    /// What had arrived when a read failed.
    pub fn take_unread(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.unread)
    }
}

impl Port for Connection {
    async fn set_baud(&mut self, baud: u32) -> Result<(), Unplugged> {
        if baud != self.baud {
            self.close().await;
            let options = object(&[("baudRate", baud.into()), ("bufferSize", 65_536.into())]);
            self.port.open(options).await.map_err(|_| Unplugged)?;
            self.baud = baud;
        }
        Ok(())
    }

    async fn set_signals(&mut self, asserted: bool) -> Result<(), Unplugged> {
        let signals =
            object(&[("dataTerminalReady", asserted.into()), ("requestToSend", asserted.into())]);
        self.port.set_signals(signals).await.map_err(|_| Unplugged)
    }

    async fn write(&mut self, bytes: &[u8]) -> Result<(), Unplugged> {
        let writer = self.port.writable().ok_or(Unplugged)?.writer();
        let written = writer.write(bytes.into()).await;
        writer.release();
        written.map_err(|_| Unplugged)
    }

    async fn read(&mut self, count: usize, timeout_ms: u32) -> Result<Vec<u8>, Unplugged> {
        let deadline = now_ms() + f64::from(timeout_ms);
        while self.unread.len() < count && now_ms() < deadline {
            self.fill(deadline - now_ms()).await?;
        }
        Ok(self.unread.drain(..count.min(self.unread.len())).collect())
    }
}
