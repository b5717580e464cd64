//! The places where a formula has no derivative: its poles, and the zeros under its roots and logarithms.

use super::{Accuracy, Problem};
use crate::formula::Function;

/// Functions whose zeros are those places.
pub(super) struct Singularities {
    poles: Vec<Function>,
    branch_points: Vec<Function>,
}

fn any_vanishes(functions: &[Function], x: &[f64], accuracy: Accuracy) -> bool {
    functions.iter().any(|function| {
        let slope = function.slope(x);
        slope.value.abs() <= accuracy.allowance(&slope, &accuracy.scales(x))
    })
}

impl Problem {
    fn singularities(&self) -> &Singularities {
        self.0.singularities.get_or_init(|| {
            let gather = |of: fn(&Function) -> Vec<Function>| {
                let mut distinct: Vec<Function> = Vec::new();
                for function in self.functions().chain(self.field()).flat_map(of) {
                    if !distinct.contains(&function) {
                        distinct.push(function);
                    }
                }
                distinct
            };
            Singularities { poles: gather(Function::poles), branch_points: gather(Function::branch_points) }
        })
    }

    pub(crate) fn has_poles(&self) -> bool {
        !self.singularities().poles.is_empty()
    }

    /// Whether a pole is within the tolerance of `x`.
    pub(crate) fn is_at_pole(&self, x: &[f64], accuracy: Accuracy) -> bool {
        any_vanishes(&self.singularities().poles, x, accuracy)
    }

    /// Whether a point with no derivative is within the tolerance of `x`. The gradient of √(xy) at the origin comes
    /// out as 0, and means nothing.
    pub(crate) fn is_singular_at(&self, x: &[f64], accuracy: Accuracy) -> bool {
        self.is_at_pole(x, accuracy) || any_vanishes(&self.singularities().branch_points, x, accuracy)
    }

    /// Whether a formula changes from one case to another within the tolerance of `x`.
    pub(crate) fn is_between_cases(&self, x: &[f64], accuracy: Accuracy) -> bool {
        self.functions().any(|function| any_vanishes(&function.case_boundaries(), x, accuracy))
    }

    /// Whether the objective is so near a pole that the rounding of `x` changes its value. Newton's step is then
    /// rounding too, as it is at a solution.
    pub(crate) fn is_lost_in_rounding(&self, x: &[f64]) -> bool {
        self.field().iter().chain([self.objective()]).any(|function| {
            let (here, variation) = (function.slope(x), self.typical_size(function).variation);
            here.value_noise > 1e-4 * (here.value.abs() + if variation.is_finite() { variation } else { 1.0 })
        })
    }

    fn singular_functions(&self) -> impl Iterator<Item = &Function> {
        self.singularities().poles.iter().chain(&self.singularities().branch_points)
    }

    /// Whether the way from `a` to `b` must cross a singularity. 1/x has two branches, and so has √(xy).
    pub(crate) fn is_across_singularity(&self, a: &[f64], b: &[f64]) -> bool {
        self.singular_functions().any(|function| function.value(a).signum() * function.value(b).signum() < 0.0)
    }

    /// Functions that are all negative exactly on the branch that `x` is on.
    pub(crate) fn branch_of(&self, x: &[f64]) -> Vec<Function> {
        let negative = |function: &Function| match function.value(x) {
            value if value > 0.0 => Some(function.scaled(-1.0)),
            value => (value < 0.0).then(|| function.clone()),
        };
        self.singular_functions().filter_map(negative).collect()
    }
}
