//! The set Ax ≤ b as the interior methods see it: rows with slacks, and a distance between slacks.

use super::*;
use crate::formula::{Function, Vector};
use crate::kernels::{Distance, Form, Kernel, SlackCost};
use crate::numerics::{Subproblem, difference};
use crate::problem::Basis;
use std::rc::Rc;

pub const DISTANCE: OptionInfo = OptionInfo::new(
    key::DISTANCE,
    "Distance",
    "How the distance between slacks is made from the kernel.",
    Domain::Choice(&["homogeneous", "divergence", "regularized-divergence", "bregman"]),
)
.prominent();
pub const KERNEL: OptionInfo =
    OptionInfo::new(key::KERNEL, "Kernel", "The function $h$.", Domain::Choice(Kernel::NAMES)).prominent();
pub const MU: OptionInfo = OptionInfo::number(
    key::MU,
    "$μ$",
    "The weight of the kernel in the homogeneous distance.",
    Range::positive(1.0, [0.05, 20.0]),
);
pub const NU: OptionInfo = OptionInfo::number(
    key::NU,
    "$ν$",
    "The weight of the quadratic part of the distance.",
    Range { ends: [0.0, 1e30], ..Range::positive(2.0, [0.05, 20.0]) },
);

pub fn distance_of(settings: &Settings) -> Distance {
    let (mu, nu) = (settings.number(key::MU), settings.number(key::NU));
    let form = match settings.word(key::DISTANCE) {
        word if word == "homogeneous" => Form::Homogeneous { mu, nu },
        word if word == "divergence" => Form::Divergence { nu: 0.0 },
        word if word == "regularized-divergence" => Form::Divergence { nu },
        _ => Form::Bregman,
    };
    let named = Kernel::NAMES.iter().position(|&name| settings.word(key::KERNEL) == name);
    Distance { form, kernel: Kernel::ALL[named.unwrap_or(0)] }
}

pub fn needs_linear_constraints(problem: &Problem) -> Option<Text> {
    let curved = problem.constraints().iter().position(|constraint| !constraint.function.is_affine())?;
    let typed = problem.reading().constraints[curved].formula.typed.as_str();
    Some(text!("its distance is made from the slacks of linear constraints, and “{}” is not linear.", typed))
}

pub struct Row {
    /// aᵀx − b.
    pub function: Function,
    pub normal: Vector,
    pub constraint: usize,
    /// −1 for the second row of an equality.
    pub sign: f64,
}

pub struct Polyhedron {
    pub rows: Vec<Row>,
    /// The weight of the Euclidean term, beside λ, that makes up for a lack of rank; 0 if A has full column rank.
    pub euclidean: f64,
}

impl Polyhedron {
    pub fn of(problem: &Problem) -> Self {
        let (origin, mut rows, mut basis) = (vec![0.0; problem.dimension()], Vec::new(), Basis::default());
        for (i, constraint) in problem.constraints().iter().enumerate() {
            for &sign in &[1.0, -1.0][..1 + usize::from(constraint.equality)] {
                let function = if sign > 0.0 { constraint.function.clone() } else { constraint.function.scaled(sign) };
                rows.push(Row { normal: function.slope(&origin).gradient, function, constraint: i, sign });
            }
        }
        let rank = rows.iter().filter(|row| basis.push(&row.normal)).count();
        let full = Self { rows, euclidean: 0.0 };
        Self { euclidean: if rank < origin.len() { 0.1 * full.metric() } else { 0.0 }, ..full }
    }

    /// Σ‖aᵢ‖², which bounds the eigenvalues of AᵀA.
    pub fn metric(&self) -> f64 {
        Some(self.rows.iter().map(|row| row.normal.norm_squared()).sum::<f64>())
            .filter(|sum| sum.is_normal())
            .unwrap_or(1.0)
    }

    /// b − Ax.
    pub fn slacks(&self, x: &[f64]) -> Vec<f64> {
        self.rows.iter().map(|row| -row.function.value(x)).collect()
    }

    /// ‖A(x − y)‖.
    pub fn apart(&self, x: &[f64], y: &[f64]) -> f64 {
        let gap = Vector::from_vec(difference(x, y));
        self.rows.iter().map(|row| row.normal.dot(&gap).powi(2)).sum::<f64>().sqrt()
    }

    /// `sum`, plus the toll of each row.
    pub fn with_slack_costs(&self, sum: Subproblem, slack_costs: &[SlackCost]) -> Subproblem {
        self.rows
            .iter()
            .zip(slack_costs)
            .fold(sum, |sum, (row, &slack_cost)| sum.plus_term(&row.function, Rc::new(slack_cost)))
    }

    /// One for each constraint, from one for each row. Far from its wall a row pulls, which no multiplier does.
    pub fn multipliers(&self, problem: &Problem, of_rows: &[f64]) -> Vec<f64> {
        let mut multipliers = vec![0.0; problem.constraints().len()];
        for (row, &mu) in self.rows.iter().zip(of_rows) {
            multipliers[row.constraint] +=
                if problem.constraints()[row.constraint].equality { row.sign * mu } else { mu.max(0.0) };
        }
        multipliers
    }
}
