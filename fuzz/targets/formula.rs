//! Any problem text is refused, or runs under the method that its length picks.

#![no_main]

use proxlab::{Problem, Scene};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(problem) = Problem::parse(text).map_err(|error| error.to_string()) else { return };
    let scene = Scene::from(&problem).with_option("max_steps", 3);
    let scene = match proxlab::methods().nth(text.len() % 32) {
        Some(method) => scene.with_method(method.id()),
        None => scene,
    };
    if let Ok(run) = scene.run() {
        let trace = run.finish();
        assert_eq!(trace.x.len(), problem.variables().len(), "{}", trace.message);
    }
});
