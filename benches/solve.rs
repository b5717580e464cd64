//! Times the native solve of the scene on standard input, without its reading, and prints JSON with the answer.

use std::time::Instant;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let scene = proxlab::Scene::read(&std::io::read_to_string(std::io::stdin())?)?;
    let mut runs = Vec::new();
    for _ in 0..5 {
        let start = Instant::now();
        runs.push((scene.run()?.finish(), start.elapsed().as_secs_f64()));
    }
    runs.sort_by(|a, b| a.1.total_cmp(&b.1));
    let (trace, seconds) = &runs[2];
    println!("{}", serde_json::json!({ "seconds": seconds, "steps": trace.steps.len() - 1, "x": trace.x }));
    Ok(())
}
