//! Any link is refused, or holds a scene. Any text survives being the problem of a link.

#![no_main]

use proxlab::Scene;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let scene = Scene::from_link(text).map_err(|error| error.to_string()).unwrap_or_else(|_| Scene::new(text));
    if let Some(link) = scene.to_link() {
        assert_eq!(Scene::from_link(&link).ok(), Some(scene));
    }
});
