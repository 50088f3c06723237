//! The WebAssembly module's face towards the page: a thin shell over the library. Its TypeScript
//! types are in `www/core/generated.ts`.

#[cfg(feature = "web-full")]
mod journal;
#[cfg(feature = "web-full")]
mod lab;
#[cfg(feature = "web-full")]
mod package;
mod script;
mod setup;
#[cfg(feature = "web-full")]
mod solve;
mod watch;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

use crate::link;
use crate::run::Setup;

/// A refusal reaches JavaScript as an `Error` with the same message.
type Thrown<T> = Result<T, JsError>;

fn to_js(value: &impl Serialize) -> Thrown<JsValue> {
    // `flatten` makes maps, and the page wants plain objects.
    Ok(value.serialize(&Serializer::new().serialize_maps_as_objects(true))?)
}

fn from_js<T: DeserializeOwned>(value: JsValue) -> Thrown<T> {
    Ok(serde_wasm_bindgen::from_value(value)?)
}

fn setup_of(link: &str, hosts: Vec<script::Host>) -> Thrown<Setup> {
    Ok(link::watch::read_among(&script::registry_with(hosts)?, link).strict()?)
}

/// Has this instance of the module speak another language from now on. `tools/messages.py` lists the
/// keys, and each has its translation at the same place. Any other key stays in English.
#[wasm_bindgen(js_name = installMessages)]
pub fn install_messages(keys: Vec<String>, translations: Vec<String>) {
    crate::message::install(keys.into_iter().zip(translations));
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = console, js_name = error)]
    fn log_error(message: &str);
}

/// Without this a panic reaches the console as "unreachable".
#[wasm_bindgen(start)]
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| log_error(&panic.to_string())));
}
