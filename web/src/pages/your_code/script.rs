//! The page's end of `your-code/page.js`.

use crate::browser;
use js_sys::Promise;
use wasm_bindgen::prelude::*;
use web_sys::Element;
use yew::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone, PartialEq)]
    pub type Script;
    #[wasm_bindgen(method, js_name = hasCompiler)]
    pub fn has_compiler(script: &Script) -> Promise;
    #[wasm_bindgen(method, js_name = compilerBytes)]
    pub fn compiler_bytes(script: &Script) -> usize;
    #[wasm_bindgen(method, js_name = keepOffline)]
    pub fn keep_offline(script: &Script);
    #[wasm_bindgen(method, js_name = pickFolder)]
    pub fn pick_folder(script: &Script) -> Promise;
    #[wasm_bindgen(method, js_name = watchForFolders)]
    pub fn watch_for_folders(script: &Script, open: &Closure<dyn Fn(JsValue)>) -> js_sys::Function;
    #[wasm_bindgen(method, js_name = createEditor)]
    pub fn create_editor(
        script: &Script,
        parent: &Element,
        label: &str,
        hint: &str,
        on_edit: &Closure<dyn Fn(String)>,
        on_check: &Closure<dyn Fn()>,
    ) -> CodeMirror;

    pub type CodeMirror;
    #[wasm_bindgen(method)]
    pub fn show(editor: &CodeMirror, document: u32, text: &str);
    #[wasm_bindgen(method)]
    pub fn mark(editor: &CodeMirror, errors_as_json: &str);
    #[wasm_bindgen(method, js_name = markFindings)]
    pub fn mark_findings(editor: &CodeMirror, findings_as_json: &str);
    #[wasm_bindgen(method, js_name = goTo)]
    pub fn go_to(editor: &CodeMirror, line: u32);
    #[wasm_bindgen(method)]
    pub fn reveal(editor: &CodeMirror, line: u32);
    #[wasm_bindgen(method, js_name = setExample)]
    pub fn set_example(editor: &CodeMirror, text: &str);
    #[wasm_bindgen(method)]
    pub fn destroy(editor: &CodeMirror);
}

#[derive(Clone)]
pub enum Loading {
    Waiting,
    Missing,
    Loaded(Script),
}

#[hook]
pub fn use_script() -> Loading {
    let loading = use_state(|| Loading::Waiting);
    let setter = loading.setter();
    use_effect_with((), |()| {
        browser::spawn(async move {
            let module = browser::import("./your-code.js").await;
            setter.set(
                module.map_or(Loading::Missing, |module| Loading::Loaded(module.unchecked_into())),
            );
        });
    });
    (*loading).clone()
}
