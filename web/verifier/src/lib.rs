//! What `your-code/worker.js` calls. Jobs, reports and scenes cross as JSON.

use js_sys::Uint8Array;
use ringside_scheduler::{decode, encode};
use ringside_verify::{Clang, Output, Stage, verify};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// The worker.
    pub type Host;
    #[wasm_bindgen(method)]
    fn compile(
        host: &Host,
        flags: Vec<String>,
        names: Vec<String>,
        files: Vec<Uint8Array>,
    ) -> Compiled;
    #[wasm_bindgen(method)]
    fn progress(host: &Host, json: &str);

    type Compiled;
    #[wasm_bindgen(method, getter)]
    fn succeeded(compiled: &Compiled) -> bool;
    #[wasm_bindgen(method, getter)]
    fn product(compiled: &Compiled) -> Vec<u8>;
    #[wasm_bindgen(method, getter)]
    fn messages(compiled: &Compiled) -> String;
}

impl Clang for &Host {
    fn run(&mut self, arguments: &[String], files: &[(String, &[u8])]) -> Result<Output, String> {
        let (names, files) =
            files.iter().map(|(name, bytes)| (name.clone(), Uint8Array::from(*bytes))).unzip();
        let compiled = self.compile(arguments.to_vec(), names, files);
        Ok(Output {
            succeeded: compiled.succeeded(),
            product: compiled.product(),
            messages: compiled.messages(),
        })
    }
}

/// Keeps the ring that was checked last, so that any schedule of it can be drawn.
#[wasm_bindgen]
#[derive(Default)]
pub struct Verifier {
    stage: Option<Stage>,
}

#[wasm_bindgen]
impl Verifier {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn check(&mut self, job: &str, host: &Host) -> Result<String, JsError> {
        let mut tell =
            |progress| host.progress(&serde_json::to_string(&progress).unwrap_or_default());
        let checked = verify(&serde_json::from_str(job)?, &mut &*host, &mut tell);
        self.stage = checked.stage;
        Ok(serde_json::to_string(&checked.report)?)
    }

    /// A run of draft format 2 in today's steps, as `{run, cursor}`.
    pub fn refitted(&mut self, run: &str, cursor: usize) -> Result<String, JsError> {
        let earlier = decode(run)?;
        let refitted = self.stage.as_mut().map(|stage| stage.refitted(&earlier, cursor));
        let (schedule, cursor) = refitted.unwrap_or_default();
        Ok(serde_json::json!({ "run": encode(&schedule), "cursor": cursor }).to_string())
    }

    /// `null` if the ring was refused.
    pub fn scene(&mut self, run: &str, cursor: usize) -> Result<String, JsError> {
        let schedule = decode(run)?;
        let scene = self.stage.as_mut().map(|stage| stage.scene(&schedule, cursor));
        Ok(serde_json::to_string(&scene)?)
    }
}
