//! Seeded problems of the kinds that students type, with no start given. Unlike the planted ones, they may have no
//! solution, a ray of them, or no derivative at the origin.

mod economics;
mod programmes;

use fastrand::Rng;
use proxlab::{Scene, Status, Trace};

/// The factors of the objective and of the constraints.
const SCALES: [[f64; 2]; 7] = [[1e6, 1.0], [1e-6, 1.0], [1.0, 1e6], [1.0, 1e-6], [1e6, 1e-6], [1e-6, 1e6], [1e6, 1e6]];

pub struct Exercise {
    pub text: String,
    pub status: Status,
    /// The optimal value, if there is one, before it was multiplied by `scale`.
    pub value: f64,
    pub scale: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Right,
    /// No verdict, or a stationary point that the message says is no optimum.
    Unsolved,
    Wrong,
}

impl Exercise {
    fn mark(&self, trace: &Trace) -> Mark {
        let has_value = crate::close(&[trace.value / self.scale], &[self.value], 1e-5);
        match trace.status {
            Status::Converged if self.status == Status::Converged && has_value => Mark::Right,
            Status::Converged if trace.message.to_string().contains("but this is") => Mark::Unsolved,
            Status::Infeasible | Status::Unbounded if trace.status == self.status => Mark::Right,
            Status::Converged | Status::Infeasible | Status::Unbounded => Mark::Wrong,
            _ => Mark::Unsolved,
        }
    }

    fn report(&self, trace: &Trace) -> String {
        let Self { text, status, value, .. } = self;
        format!("{} on {text}: {status} {value} is right, not {}: {}", trace.method, trace.value, trace.message)
    }
}

/// With no `method`, the default.
fn assert_solves(method: Option<&str>, exercises: &[Exercise]) {
    let misses = exercises.iter().filter_map(|exercise| {
        let scene = method.into_iter().fold(Scene::new(&exercise.text), Scene::with_method);
        let trace = scene.run().unwrap().finish();
        (exercise.mark(&trace) != Mark::Right).then(|| exercise.report(&trace))
    });
    let misses: Vec<String> = misses.collect();
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

#[test]
fn the_default_method_is_right_on_every_linear_and_quadratic_programme() {
    let mut random = Rng::with_seed(15);
    let exercises: Vec<Exercise> = (0..1200).map(|i| programmes::draw(&mut random, i % 2 == 1, [1.0; 2])).collect();
    for status in [Status::Converged, Status::Infeasible, Status::Unbounded] {
        assert!(exercises.iter().filter(|exercise| exercise.status == status).count() > 100, "{status}");
    }
    assert_solves(None, &exercises);
}

#[test]
fn the_default_method_is_right_on_every_problem_from_economics() {
    let mut random = Rng::with_seed(16);
    assert_solves(None, &Vec::from_iter((0..10).flat_map(|_| economics::one_of_each(&mut random))));
}

fn assert_solves_everything(method: &str) {
    let mut random = Rng::with_seed(18);
    let scales = |i: usize| if i < 900 { [1.0; 2] } else { SCALES[i % SCALES.len()] };
    let mut exercises: Vec<Exercise> =
        (0..1200).map(|i| programmes::draw(&mut random, i % 2 == 1, scales(i))).collect();
    exercises.extend((0..5).flat_map(|_| economics::one_of_each(&mut random)));
    assert_solves(Some(method), &exercises);
}

#[test]
fn sqp_is_right_on_every_exercise() {
    assert_solves_everything("sqp");
}

#[test]
fn the_interior_point_method_is_right_on_every_exercise() {
    assert_solves_everything("interior-point");
}

#[test]
fn no_method_gives_a_false_verdict_and_each_solves_the_share_that_the_docs_give() {
    let mut random = Rng::with_seed(17);
    let sets: [Vec<Exercise>; 3] = [
        (0..100).map(|i| programmes::draw(&mut random, i % 2 == 1, [1.0; 2])).collect(),
        (0..56).map(|i| programmes::draw(&mut random, i % 2 == 1, SCALES[i % 7])).collect(),
        (0..2).flat_map(|_| economics::one_of_each(&mut random)).collect(),
    ];
    let docs = include_str!("../../../docs/reliability.md").split("## Problems with a known").next().unwrap();
    let (mut table, mut agrees, mut wrong) = (String::new(), true, Vec::new());
    for method in proxlab::methods().map(|method| method.id()) {
        let shares = sets.each_ref().map(|set| {
            let runs = set.iter().filter_map(|exercise| {
                let trace = Scene::new(&exercise.text).with_method(method).run().ok()?.finish();
                wrong.extend((exercise.mark(&trace) == Mark::Wrong).then(|| exercise.report(&trace)));
                Some(exercise.mark(&trace))
            });
            let marks: Vec<Mark> = runs.collect();
            (marks.len() >= 20).then(|| 100 * marks.iter().filter(|mark| **mark == Mark::Right).count() / marks.len())
        });
        let [Some(plain), Some(scaled), Some(economics)] = shares else { continue };
        let head = format!("| `{method}` | ");
        let stated = docs.lines().find_map(|line| line.strip_prefix(&head)).unwrap_or_default().split('|');
        let stated: Vec<usize> = stated.filter_map(|cell| cell.trim().parse().ok()).collect();
        agrees &= stated.len() == 3 && stated.iter().zip([plain, scaled, economics]).all(|(a, b)| a.abs_diff(b) <= 4);
        table += &format!("{head}{plain} | {scaled} | {economics} |\n");
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(agrees, "docs/reliability.md should say:\n{table}");
}
