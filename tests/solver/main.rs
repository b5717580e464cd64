//! The methods, judged by mathematics.

mod convex;
mod data;
mod descent;
mod first_order;
mod hock_schittkowski;
mod homework;
mod minimax;
mod multipliers;
mod newton;
mod penalties;
mod proximal;
mod smoothed_penalty;
mod splitting;
mod statuses;
mod verdicts;

use proxlab::{Scene, Trace};

/// A method and its options, as `id name=value name=value`.
fn scene(method: &str, problem: &str, start: &[f64]) -> Scene {
    let mut words = method.split(' ');
    let scene = Scene::new(problem).with_start(start).with_method(words.next().unwrap());
    words.map(|word| word.split_once('=').unwrap()).fold(scene, |scene, (name, value)| scene.with_option(name, value))
}

fn solve(method: &str, problem: &str, start: &[f64]) -> Trace {
    scene(method, problem, start).run().unwrap_or_else(|error| panic!("{method} on {problem}: {error}")).finish()
}

fn close(got: &[f64], want: &[f64], tolerance: f64) -> bool {
    got.len() == want.len()
        && got.iter().zip(want).all(|(got, want)| (got - want).abs() <= tolerance * want.abs().max(1.0))
}

const CORNER: &str = "minimize (x-2)^2 + (y-1)^2 subject to x^2 <= y, x + y <= 2";

/// The methods that take any smooth constraints, equalities included.
const GENERAL: &[&str] = &[
    "smoothed-penalty",
    "exterior-penalty",
    "exterior-penalty power=1",
    "multipliers",
    "rescaling",
    "shifted-al1",
    "shifted-al2",
];
