//! The driver runs a method of which it knows nothing: the example of `docs/adding-a-method.md`.

use crate::{Scene, Status};

#[test]
fn the_documented_example_is_the_compiled_one() {
    assert!(include_str!("../../docs/adding-a-method.md").contains(include_str!("../methods/proximal/example.rs")));
}

#[test]
fn the_example_spirals_in_on_a_rotation() {
    let scene = Scene::new("field (y, -x)").with_method("extragradient").with_start([1.0, 0.0]);
    let trace = scene.run().unwrap().finish();
    // With t = 1/λ, each step multiplies ‖x‖² by (1 − t²)² + t².
    let radius = |k: usize| trace.steps[k].x[0].hypot(trace.steps[k].x[1]);
    assert!(trace.status == Status::Converged && (radius(10).powi(2) - 0.8125f64.powi(10)).abs() < 1e-12);
}
