//! A stationary point as it is shown to people: what is only rounding is 0, and every other digit stays.

use super::{Accuracy, Certificate, Problem, largest};
use crate::formula::Vector;

/// A number counts as rounding up to this many times the bound on its error.
const SAFETY: f64 = 16.0;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Answer {
    pub x: Vec<f64>,
    /// The objective as typed.
    pub value: f64,
    /// Empty if there are no constraints, or no multipliers exist.
    pub multipliers: Vec<f64>,
}

impl Problem {
    pub(crate) fn answer(&self, certificate: &Certificate, accuracy: Accuracy) -> Answer {
        let (exact, error) = (&certificate.x, Vector::from_column_slice(&certificate.error));
        let x = self.without_rounding(exact, &error, accuracy);
        let f = self.operator(&x);
        let value_error = f.value_noise + self.operator(exact).gradient.abs().dot(&error);
        let is_zero = value_error.is_finite() && f.value.abs() <= SAFETY * value_error;

        // A force is nothing if moving x by its error changes ∇f as much, or if it is lost among the other forces.
        let moved = self.operator((Vector::from_column_slice(exact) + &error).as_slice());
        let pull = self.operator(exact);
        let force_error = pull.gradient_noise.norm() + (moved.gradient - &pull.gradient).norm();
        let forces = certificate.multipliers.iter().zip(self.constraints()).filter(|_| certificate.has_multipliers);
        let multipliers = forces.map(|(&mu, constraint)| {
            let force = mu.abs() * constraint.function.slope(exact).gradient.norm();
            if force <= SAFETY * force_error { 0.0 } else { mu }
        });
        Answer {
            value: if is_zero || self.is_field() { 0.0 } else { self.value(&x) },
            multipliers: multipliers.collect(),
            x,
        }
    }

    /// `x` with its tiny entries set to 0, where no formula is the worse for it. In (10¹⁰x − 1)², 10⁻¹⁰ matters.
    fn without_rounding(&self, x: &[f64], error: &Vector, accuracy: Accuracy) -> Vec<f64> {
        let scales = accuracy.scales(x);
        let is_tiny = |j: &usize| {
            x[*j] != 0.0 && x[*j].abs() <= (1e-8 * scales[*j]).max((1e-14 * largest(x)).min(1e-6)) + SAFETY * error[*j]
        };
        let ceiling = |slope: crate::formula::ValueAndGradient, level: f64| {
            let shift = slope.gradient.abs().dot(error) + f64::EPSILON * slope.gradient.norm() * largest(x).min(1.0);
            level + SAFETY * (slope.value_noise + if shift.is_finite() { shift } else { 0.0 })
        };
        let is_as_good = |zeroed: &[f64]| {
            let f = self.objective();
            f.value(zeroed) <= ceiling(f.slope(x), f.value(x))
                && self.constraints().iter().all(|c| {
                    let violation = c.violation(c.function.value(zeroed));
                    violation == 0.0 || violation <= ceiling(c.function.slope(x), c.violation(c.function.value(x)))
                })
        };
        let tiny: Vec<usize> = (0..x.len()).filter(is_tiny).collect();
        let zeroed = |x: &[f64], entries: &[usize]| {
            let mut zeroed = x.to_vec();
            entries.iter().for_each(|&j| zeroed[j] = 0.0);
            Some(zeroed).filter(|zeroed| is_as_good(zeroed))
        };
        // All at once, since they may cancel each other; failing that, one by one.
        zeroed(x, &tiny).unwrap_or_else(|| tiny.iter().fold(x.to_vec(), |x, &j| zeroed(&x, &[j]).unwrap_or(x)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_is_zero_and_small_digits_stay() {
        type Case = (&'static str, &'static [f64], &'static [f64], f64, &'static [f64]);
        let answers: [Case; 6] = [
            ("min (x - 1)^2 + (y - 0.3)^2", &[1.0 + 4e-16, 0.3], &[1.0, 0.3], 0.0, &[]),
            ("min x^4 + (y - 1)^2 s.t. y >= 1", &[1e-9, 1.0], &[0.0, 1.0], 0.0, &[0.0]),
            ("min x - y s.t. x >= 1, y <= 1e11", &[1.0, 1e11], &[1.0, 1e11], 1.0 - 1e11, &[1.0, 1.0]),
            ("min (1e10x - 1)^2 + (y - 1)^2", &[1e-10, 1.0], &[1e-10, 1.0], 0.0, &[]),
            ("min x + (y - 1)^2 s.t. x >= 1e-10", &[1e-10, 1.0], &[1e-10, 1.0], 1e-10, &[1.0]),
            ("min sqrt(x) s.t. x >= 0", &[1e-12], &[0.0], 0.0, &[]),
        ];
        for (text, near, x, value, multipliers) in answers {
            let (problem, accuracy) = (Problem::parse(text).unwrap(), Accuracy::new(1e-8, &[1.0]));
            let answer = problem.answer(&problem.check(near, accuracy).unwrap(), accuracy);
            let got = [&answer.x[..], &[answer.value], &answer.multipliers].concat();
            let want = [x, &[value], multipliers].concat();
            let is_same = got.iter().zip(&want).all(|(got, want)| (got - want).abs() <= 1e-9 * want.abs());
            assert!(got.len() == want.len() && is_same, "{text}: {answer:?}");
        }
    }
}
