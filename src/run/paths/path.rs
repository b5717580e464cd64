//! Iterates that were computed elsewhere, and how many of their digits are known.

use crate::formula::read::too_many;
use crate::text::{Error, excerpt, text};
use std::sync::Arc;

/// The start, and as many steps as a run may take.
const MAX_POINTS: usize = 100_001;
const MAX_NUMBERS: usize = 1_000_000;
const MAX_NAME_LENGTH: usize = 40;

/// A user's own iterates. Cheap to clone.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Path {
    pub name: String,
    /// At least one. All are finite and of one length.
    pub points: Arc<[Vec<f64>]>,
    /// Whether the point after the last had NaN or an infinity in it.
    pub ends_undefined: bool,
    pub precision: Precision,
}

/// How the numbers were rounded. A program prints either so many decimals or so many significant digits, and the
/// numbers seldom show which. So each number is allowed the larger of the two errors.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Precision {
    /// One count for all the variables, or one for each. Empty if there is no limit.
    pub decimals: Vec<i32>,
    pub digits: Option<i32>,
}

/// The significant digits of the shortest decimal that gives `v`, and the power of ten of the first.
fn digits_and_exponent(v: f64) -> (i32, i32) {
    let written = format!("{:e}", v.abs());
    let (mantissa, exponent) = written.split_once('e').unwrap_or_default();
    (mantissa.replace('.', "").len() as i32, exponent.parse().unwrap_or(0))
}

impl Precision {
    /// For numbers that show at most so many `decimals` and `digits`. Nobody rounds iterates to whole numbers or to one
    /// digit, so a table such as (0, 0), (1, 1) is taken to be finer than it shows.
    pub fn shown(decimals: impl IntoIterator<Item = i32>, digits: i32) -> Self {
        Self { decimals: decimals.into_iter().map(|count| count.max(1)).collect(), digits: Some(digits.max(2)) }
    }

    /// What the numbers show by themselves, without any zeros that were printed after them.
    pub fn of(points: &[Vec<f64>]) -> Self {
        /// A path shows its format in its first numbers.
        const SAMPLE_SIZE: usize = 2000;
        let numbers = points.iter().flatten().filter(|v| **v != 0.0).take(SAMPLE_SIZE);
        let (decimals, digits) =
            numbers.map(|&v| digits_and_exponent(v)).fold((0, 0), |(decimals, most), (digits, exponent)| {
                (decimals.max(digits - 1 - exponent), most.max(digits))
            });
        Self::shown([decimals], digits)
    }

    /// The most by which rounding can have changed each entry of `x`: half a unit of its last digit.
    pub fn errors(&self, x: &[f64]) -> Vec<f64> {
        let error = |(j, v): (usize, &f64)| {
            let by_decimals = self.decimals.get(j).or(self.decimals.first()).map(|&count| 10f64.powi(-count));
            let by_digits = self.digits.map(|count| 10f64.powf(v.abs().log10().floor() + 1.0 - f64::from(count)));
            0.5 * by_decimals.unwrap_or(0.0).max(by_digits.unwrap_or(0.0))
        };
        x.iter().enumerate().map(error).collect()
    }
}

impl Path {
    /// The path ends before the first point that is not finite. Without a `precision`, it is read from the numbers.
    pub fn new(name: &str, mut points: Vec<Vec<f64>>, precision: Option<Precision>) -> Result<Self, Error> {
        let name: String = name.trim().replace(char::is_control, " ").chars().take(MAX_NAME_LENGTH).collect();
        let finite = points.iter().take_while(|x| x.iter().all(|v| v.is_finite())).count();
        let ends_undefined = finite < points.len();
        points.truncate(finite);
        let Some(width) = points.first().map(Vec::len).filter(|&width| width > 0) else {
            return Err(text!("The path “{}” must begin with a point of finite numbers.", excerpt(&name)).into());
        };
        if let Some(i) = points.iter().position(|x| x.len() != width) {
            let cause = text!(
                "In the path “{}”, point {} has {} entries, and the first has {}.",
                name,
                i + 1,
                points[i].len(),
                width
            );
            return Err(cause.into());
        } else if points.len() > MAX_POINTS {
            return Err(too_many(text!("points in a path"), points.len(), MAX_POINTS));
        } else if points.len() * width > MAX_NUMBERS {
            return Err(too_many(text!("numbers in a path"), points.len() * width, MAX_NUMBERS));
        }
        let precision = precision.unwrap_or_else(|| Precision::of(&points));
        Ok(Self { name, points: points.into(), ends_undefined, precision })
    }

    pub fn dimension(&self) -> usize {
        self.points[0].len()
    }

    pub fn last(&self) -> &[f64] {
        &self.points[self.points.len() - 1]
    }

    /// Whether it lists one point again and again, as a program does that stores an array and then changes it.
    pub fn is_one_point(&self) -> bool {
        self.points.len() > 2 && self.points.iter().all(|x| *x == self.points[0])
    }

    /// Refuses a path that does not fit a problem with these variables.
    pub fn check(&self, variables: &[String]) -> Result<(), Error> {
        if self.dimension() == variables.len() {
            return Ok(());
        }
        let (name, entries) = (self.name.as_str(), self.dimension());
        let cause =
            text!("The points of “{}” have {} entries, but the problem needs {}.", name, entries, variables.len());
        Err(Error::new(cause).with_mend(text!("Give one row for each step, with {}.", excerpt(&variables.join(", ")))))
    }
}
