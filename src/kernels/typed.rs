//! A θ that a user typed. Its type is found by sampling, so a fault narrower than the samples can go unseen.

use super::{Jet, Kind, Stretch};
use crate::formula::read::read;
use crate::formula::{Function, Lattice, Matrix};
use crate::text::{Error, Text, excerpt, text};

#[derive(PartialEq)]
pub struct Typed {
    function: Function,
    pub kind: Kind,
    pub wall: f64,
    pub strictly_convex: bool,
    /// Beyond these the formula overflows, as ln(1 + eʸ) does, and its tangents stand in for it.
    trusted: [f64; 2],
}

fn jet_of(function: &Function, y: f64) -> Jet {
    let (slope, mut hessian) = (function.slope(&[y]), Matrix::zeros(1, 1));
    function.add_hessian(&[y], &[], 1.0, &mut hessian);
    Jet::new(slope.value, slope.gradient[0], hessian[0])
}

/// Narrows `[good, bad]` down to where `is_good` stops being true, and returns the last good point.
fn last_good([mut good, mut bad]: [f64; 2], is_good: impl Fn(f64, f64) -> bool) -> f64 {
    for _ in 0..60 {
        let middle = 0.5 * (good + bad);
        if is_good(good, middle) { good = middle } else { bad = middle }
    }
    good
}

impl Typed {
    /// Refuses a formula of neither type, and names the property that fails.
    pub fn new(formula: &str) -> Result<Self, Error> {
        let reading = read(&format!("minimize {formula}")).map_err(|error| {
            let cause = text!("“{}” is no formula for $θ$: {}", excerpt(formula), error.cause().clone());
            Error::new(cause).with_mend(text!("Write it in $y$, as in exp(y) - 1."))
        })?;
        let neither = |fault: Text| Error::new(text!("This $θ$ is of neither type: {}", fault));
        if reading.variables.len() != 1 || !reading.constraints.is_empty() {
            return Err(neither(text!("it must be a formula in one variable.")));
        }
        let function = reading.objective.function;
        let (samples, wall) = sample(&function).map_err(neither)?;
        let kind = classify(&function, &samples, wall).map_err(neither)?;
        let strictly_convex = samples.iter().all(|(y, jet)| y.abs() > 8.0 || jet.curvature > 0.0);
        let right = if kind == Kind::One { samples[samples.len() - 1].0 } else { f64::INFINITY };
        Ok(Self { function, kind, wall, strictly_convex, trusted: [samples[0].0, right] })
    }

    pub fn jet(&self, y: f64) -> Jet {
        let near = y.clamp(self.trusted[0], self.trusted[1]);
        let jet = jet_of(&self.function, near);
        match y - near {
            _ if y >= self.wall || !(jet.value + jet.slope).is_finite() => Jet::INFINITE,
            0.0 => Jet::new(jet.value, jet.slope.max(0.0), jet.curvature.max(0.0)),
            beyond if beyond < 0.0 => Jet::new(jet.value, 0.0, 0.0),
            beyond => Jet::new(jet.value + beyond, 1.0, 0.0),
        }
    }

    /// The formula runs over the whole row at once; only what lies beyond the trusted stretch is done singly.
    pub fn add_row(&self, stretch: Stretch, ys: &[f64], sums: &mut [f64]) {
        let xs = ys.iter().map(|y| stretch.rate * y + stretch.shift).collect();
        let lattice = Lattice { base: vec![0.0], axes: [0, 1], xs, ys: vec![0.0] };
        let values = self.function.sample(&lattice).values;
        let ends = self.trusted.map(|y| self.function.value(&[y]));
        for ((sum, &y), value) in sums.iter_mut().zip(&lattice.xs).zip(values) {
            let value = match y {
                _ if y >= self.wall => f64::NAN,
                _ if y < self.trusted[0] => ends[0],
                _ if y > self.trusted[1] => ends[1] + (y - self.trusted[1]),
                _ => value,
            };
            *sum += stretch.height * value + stretch.level;
        }
    }
}

/// Jets from far left to far right, as far as they are finite, and the wall if there is one.
fn sample(function: &Function) -> Result<(Vec<(f64, Jet)>, f64), Text> {
    let usable = |jet: &Jet| (jet.value + jet.slope).is_finite();
    let sizes = || (1..=80).map(|i| 0.0503 * f64::from(i)).chain((1..=92).map(|i| 4.024 * 1.2f64.powi(i)));
    let at = |y: f64| (y, jet_of(function, y));
    let mut samples: Vec<(f64, Jet)> =
        std::iter::once(0.0).chain(sizes()).map(|y| at(-y)).take_while(|(_, jet)| usable(jet)).collect();
    let left = samples.last().map_or(0.0, |(y, _)| *y);
    if left > -30.0 {
        return Err(text!("it must have a value and a slope at every $y ≤ 0$, and has none near ${}$.", left));
    }
    samples.reverse();
    // Past a pole a formula has values again, but they have dropped.
    let goes_on =
        |from: f64, to: f64| usable(&jet_of(function, to)) && function.value(&[to]) >= function.value(&[from]);
    for y in sizes() {
        let before = samples[samples.len() - 1].0;
        if !goes_on(before, y) {
            let edge = last_good([before, y], goes_on);
            // A wall is steep for its height; an overflow is only high.
            let is_wall = jet_of(function, edge).slope > 1e5 * (1.0 + function.value(&[edge]).abs()).min(1e290);
            if is_wall || edge > 30.0 {
                return Ok((samples, if is_wall { edge } else { f64::INFINITY }));
            } else if !usable(&jet_of(function, y)) {
                return Err(text!("it ends at $y = {}$ without its slope growing to $∞$.", edge));
            }
        }
        samples.push(at(y));
    }
    Ok((samples, f64::INFINITY))
}

fn classify(function: &Function, samples: &[(f64, Jet)], wall: f64) -> Result<Kind, Text> {
    for pair in samples.windows(2) {
        let ((mut low, mut left), (mut high, mut right)) = (pair[0], pair[1]);
        if right.slope < left.slope - 1e-9 * (1.0 + left.slope.abs()) {
            return Err(text!("it is not convex, since its slope falls near $y = {}$.", low));
        }
        // Follow the half over which the slope rises more. A rise that never thins out is a corner.
        let is_steep = |left: Jet, right: Jet| right.slope - left.slope > 1e-4 * (1.0 + right.slope.abs());
        for _ in 0..40 {
            if !is_steep(left, right) {
                break;
            }
            let middle = (0.5 * (low + high), jet_of(function, 0.5 * (low + high)));
            if 2.0 * middle.1.slope > left.slope + right.slope { (high, right) = middle } else { (low, left) = middle }
        }
        if is_steep(left, right) {
            return Err(text!("it is not smooth, since its slope jumps at $y = {}$.", (high * 1e9).round() / 1e9));
        }
    }
    let (first, last, origin) = (samples[0].1.slope, samples[samples.len() - 1].1.slope, jet_of(function, 0.0));
    let still_rising = last > 1.05 * samples[samples.len() - 12].1.slope;
    match () {
        _ if first.abs() > 1e-3 => Err(text!("its slope must tend to 0 on the left, and reaches ${}$.", first)),
        _ if wall.is_infinite() && (last - 1.0).abs() <= 1e-3 => Ok(Kind::One),
        _ if wall.is_infinite() && !still_rising => {
            Err(text!("its slope must rise to 1 (type I) or to $∞$ (type II), and tends to ${}$.", last))
        }
        _ if origin.value.abs() > 1e-9 => Err(text!("type II needs $θ(0) = 0$, and here $θ(0) = {}$.", origin.value)),
        _ if (origin.slope - 1.0).abs() > 1e-9 => {
            Err(text!("type II needs $θ′(0) = 1$, and here $θ′(0) = {}$.", origin.slope))
        }
        _ => Ok(Kind::Two),
    }
}
