//! The first-order check of a path's last point.

use super::Path;
use crate::methods::Setup;
use crate::numerics::distance;
use crate::run::judge::{converged, tolerances};
use crate::text::{Text, text};

/// Beyond this, the check would say too little to be worth making.
const WIDEST_TOLERANCE: f64 = 1e-2;

pub(crate) struct LastPoint {
    /// Whether it passes at the run's tolerance, or as nearly as its digits can.
    pub passes: bool,
    pub message: Text,
}

/// The check that judges the run, at the run's tolerance and then at wider ones.
pub fn check(setup: &Setup, path: &Path) -> LastPoint {
    let (problem, x) = (&setup.problem, path.last());
    let fails = |message| LastPoint { passes: false, message };
    if let Some(formula) = problem.undefined_at(x) {
        return fails(text!("At its last point, {} has no finite value.", formula));
    }
    let holds = |tolerance: f64| {
        let accuracy = setup.accuracy.with_tolerance(tolerance);
        let ending = problem.is_feasible(x, accuracy).then(|| converged(setup, x, accuracy))??;
        Some((tolerance, ending.message))
    };
    let own = tolerances(&setup.settings);
    let wider = (-14..=-2).map(|power| 10f64.powi(power)).filter(|&tolerance| tolerance > 1.5 * own[1]);
    let relative: Vec<f64> =
        path.precision.errors(x).iter().zip(&setup.accuracy.scales(x)).map(|(e, s)| e / s).collect();
    let rounding = distance(&relative, &vec![0.0; x.len()]);
    match own.into_iter().chain(wider).find_map(holds) {
        Some((tolerance, verdict)) if tolerance <= own[1] => {
            LastPoint { passes: true, message: text!("Its last point passes the check. {}", verdict) }
        }
        // The tolerances that are tried are powers of ten, so the first above the rounding counts.
        Some((tolerance, verdict)) if tolerance < 10.0 * rounding => LastPoint {
            passes: true,
            message: text!("Its last point passes the check, as nearly as its digits allow. {}", verdict),
        },
        Some((_, verdict)) => {
            fails(text!("Its last point fails the check at ${}$, but passes a wider one. {}", own[1], verdict))
        }
        None if rounding > WIDEST_TOLERANCE && holds(rounding.min(0.5)).is_some() => {
            fails(text!("Its last point has too few digits for the first-order check."))
        }
        None if !problem.is_feasible(x, setup.accuracy.with_tolerance(WIDEST_TOLERANCE)) => {
            fails(text!("Its last point fails the first-order check: it is infeasible by ${}$.", problem.violation(x)))
        }
        None => fails(text!("Its last point fails the first-order check, even within ${}$.", WIDEST_TOLERANCE)),
    }
}
