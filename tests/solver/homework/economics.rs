//! Problems with roots, products and reciprocals, whose optimal values are known in closed form.

use super::Exercise;
use fastrand::Rng;
use std::f64::consts::PI;

pub fn one_of_each(random: &mut Rng) -> Vec<Exercise> {
    // Two prices, an output and a budget.
    let [p, q, k] = [1..=9, 1..=9, 3..=12].map(|range| f64::from(random.i32(range)));
    let m: f64 = [6.0, 10.0, 30.0, 100.0, 600.0, 1200.0][random.usize(..6)];
    let [a, b]: [f64; 2] = [[0.5, 0.5], [0.3, 0.7], [0.25, 0.5], [0.6, 0.2]][random.usize(..4)];
    let (signs, within) = ("x >= 0, y >= 0", if random.bool() { "<=" } else { "=" });
    let (cost, roots) = (format!("{p}x + {q}y"), (p.sqrt() + q.sqrt()).powi(2));
    let demand = (a * m / (a + b) / p).powf(a) * (b * m / (a + b) / q).powf(b);
    let problems = [
        (format!("max x^{a} y^{b} s.t. {cost} {within} {m}, {signs}"), demand),
        (format!("max sqrt(xy) s.t. {cost} <= {m}, {signs}"), m / 2.0 / (p * q).sqrt()),
        (format!("max (xy)^(1/3) s.t. {cost} <= {m}, {signs}"), (m * m / 4.0 / p / q).cbrt()),
        (format!("max xy s.t. {cost} <= {m}, {signs}"), m * m / 4.0 / p / q),
        (format!("max x^2 y s.t. {cost} = {m}, {signs}"), (2.0 * m / 3.0 / p).powi(2) * m / 3.0 / q),
        (format!("max xyz s.t. {cost} + z <= {m}, {signs}, z >= 0"), m.powi(3) / 27.0 / p / q),
        (format!("max sqrt(x) + {q}sqrt(y) s.t. x + y <= {m}, {signs}"), ((1.0 + q * q) * m).sqrt()),
        (format!("max {p}ln(x) + ln(y) s.t. x + y <= {m}"), p * (p * m / (p + 1.0)).ln() + (m / (p + 1.0)).ln()),
        (format!("max {k}(xy)^(1/3) - ({cost}) s.t. {signs}"), k.powi(3) / 27.0 / p / q),
        (format!("max {k}sqrt(x) - {p}x"), k * k / 4.0 / p),
        (format!("min {cost} s.t. sqrt(xy) >= {k}, {signs}"), 2.0 * k * (p * q).sqrt()),
        (format!("min {cost} s.t. {m} {within} xy, {signs}"), 2.0 * (m * p * q).sqrt()),
        (format!("min {cost} s.t. x^(1/3) y^(2/3) >= {k}, {signs}"), k * (3.0 * p * (1.5 * q).powi(2)).cbrt()),
        (format!("min {}/x + {p}x s.t. x >= 0", 100.0 * m), 20.0 * (m * p).sqrt()),
        (format!("min {p}x s.t. 1/x <= {m}, x >= 0"), p / m),
        (format!("min {p}/x + {q}/y s.t. x + y <= {m}, {signs}"), roots / m),
        (format!("min x + y s.t. {p}/x + {q}/y <= {k}, {signs}"), roots / k),
        (format!("min x + {}/(x - {k}) s.t. x >= {k}", p * p), k + 2.0 * p),
        (format!("min 2pi x^2 + 2pi xy s.t. pi x^2 y = {m}, {signs}"), 6.0 * PI * (m / 2.0 / PI).powf(2.0 / 3.0)),
        (format!("max xyz s.t. 2xy + 2yz + 2xz = {m}, {signs}, z >= 0"), (m / 6.0).powf(1.5)),
        (format!("min xy + 2yz + 2xz s.t. xyz = {m}, {signs}, z >= 0"), 3.0 * (2.0 * m).powf(2.0 / 3.0)),
        (format!("max xyz s.t. x^2 + {p}y^2 + {q}z^2 {within} {m}"), (m / 3.0).powf(1.5) / (p * q).sqrt()),
        (format!("max (xyz)^2 s.t. x^2 + y^2 + z^2 = {k}"), (k / 3.0).powi(3)),
        (format!("min x^2 + y^2 s.t. x^2 y = {m}"), 3.0 * (m / 2.0).powf(2.0 / 3.0)),
        (format!("min -ln(x - {m}) - ln(y - {p}) - ln({} - x - y)", m + p + k), -3.0 * (k / 3.0).ln()),
        (format!("max exp({p}x/3) s.t. x <= {}", q / 2.0), (p * q / 6.0).exp()),
    ];
    problems
        .into_iter()
        .map(|(text, value)| Exercise { text, status: proxlab::Status::Converged, value, scale: 1.0 })
        .collect()
}
