//! Any scene is refused, or is saved without loss, runs, and now and then is drawn.

#![no_main]

use proxlab::{Scene, cli};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(scene) = Scene::read(text).map_err(|error| error.to_string()) else { return };
    let saved = scene.to_json();
    assert_eq!(Scene::read(&saved).map(|again| again.to_json()).ok().as_ref(), Some(&saved));
    let command = if text.len().is_multiple_of(16) { "plot" } else { "run" };
    _ = cli::answer(&[command, "-", "--set", "max_steps=3"], saved.as_bytes()).map_err(|error| error.to_string());
});
