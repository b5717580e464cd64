//! ADMM for any problem of the form: minimise f(x) + g(w) subject to Ax + Bw = c.
//!
//! Least absolute deviations: the line through five points that minimises Σ|residuals|, with the residuals as w.
//!
//! ```
//! use proxlab::Status;
//! use proxlab::admm::{Admm, Linear, Piece};
//!
//! let points = [[0.0, 1.0], [1.0, 3.0], [2.0, 5.0], [3.0, 40.0], [4.0, 9.0]];
//! let a = Linear::rows(&points.map(|[t, _]| [t, 1.0]))?;
//! let b = Linear::scaled_identity(5, -1.0);
//! let mut admm = Admm::new(Piece::zero(), a, Piece::l1(1.0), b, points.map(|[_, y]| y))?;
//!
//! assert_eq!(admm.solve(1e-9, 10_000)?, Status::Converged);
//! let [slope, intercept] = admm.iterate().x[..] else { unreachable!() };
//! assert!((slope - 2.0).abs() < 1e-6 && (intercept - 1.0).abs() < 1e-6);
//! # Ok::<(), proxlab::Error>(())
//! ```

mod piece;

pub use crate::methods::Iterate;
pub use piece::{Linear, Piece};

use crate::methods::{ProxOperator, SplittingOptions, Status, admm_step};
use crate::numerics::{along, difference, distance};
use crate::problem::{dot, norm};
use crate::text::{Error, text};
use piece::Side;

/// A problem, and the state of the method on it. It starts from x = w = p = 0, with λ = ρ = 1.
pub struct Admm {
    sides: [Side; 2],
    c: Vec<f64>,
    options: SplittingOptions<'static>,
    iterate: Iterate,
}

impl std::fmt::Debug for Admm {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Admm").field("iterate", &self.iterate).finish_non_exhaustive()
    }
}

impl Admm {
    /// # Errors
    /// Refuses sizes that do not agree, and numbers that are not finite.
    pub fn new(f: Piece, a: Linear, g: Piece, b: Linear, c: impl Into<Vec<f64>>) -> Result<Self, Error> {
        let c: Vec<f64> = c.into();
        let ([rows_a, n], [rows_b, m]) = (a.size(), b.size());
        if rows_a != c.len() || rows_b != c.len() || c.iter().any(|c| !c.is_finite()) {
            return Err(text!(
                "A, B and c need as many rows each, of finite numbers; they have {}, {} and {}.",
                rows_a,
                rows_b,
                c.len()
            )
            .into());
        }
        let iterate =
            Iterate { x: vec![0.0; n], w: vec![0.0; m], p: vec![0.0; c.len()], lambda: 1.0, ..Iterate::default() };
        Ok(Self {
            sides: [Side::new(f, a)?, Side::new(g, b)?],
            c,
            options: SplittingOptions { rho: 1.0, balance: false, errors: None },
            iterate,
        })
    }

    /// Sets the penalty λ and the relaxation ρ.
    ///
    /// # Errors
    /// Refuses a λ that is not positive and finite, and a ρ outside (0, 2).
    pub fn with_parameters(mut self, lambda: f64, rho: f64) -> Result<Self, Error> {
        if !(lambda > 0.0 && lambda.is_finite() && rho > 0.0 && rho < 2.0) {
            return Err(text!("lambda must be positive and rho in (0, 2); they are {} and {}.", lambda, rho).into());
        }
        (self.iterate.lambda, self.options.rho) = (lambda, rho);
        Ok(self)
    }

    /// Lets λ adapt so that the two residuals stay alike.
    pub fn balanced(mut self) -> Self {
        self.options.balance = true;
        self
    }

    /// The state after the last step.
    pub fn iterate(&self) -> &Iterate {
        &self.iterate
    }

    fn next(&mut self, from: &Iterate) -> Result<Iterate, Error> {
        let [f, g] = &mut self.sides;
        admm_step(from, f, g, &self.c, self.options).map_err(|ending| ending.message.into())
    }

    /// Takes one step.
    ///
    /// # Errors
    /// Fails if a proximal map returns a point of the wrong length.
    pub fn step(&mut self) -> Result<&Iterate, Error> {
        self.iterate = self.next(&self.iterate.clone())?;
        Ok(&self.iterate)
    }

    /// Ax + Bw − c.
    fn residual(&self, iterate: &Iterate) -> Vec<f64> {
        difference(&along(&self.sides[0].times(&iterate.x), 1.0, &self.sides[1].times(&iterate.w)), &self.c)
    }

    /// Steps until both residuals are within `tolerance` of the size of their terms, or `max_steps` are spent. The
    /// problem is `Infeasible` if the primal residual settles, and stays however far the multiplier moves along it.
    ///
    /// # Errors
    /// As [`step`](Self::step).
    pub fn solve(&mut self, tolerance: f64, max_steps: usize) -> Result<Status, Error> {
        // Where a solution's own terms vanish, those of the early steps give the scale.
        let mut floors = [0.0f64; 2];
        for _ in 0..max_steps {
            let before = self.residual(&self.iterate);
            let now = self.step()?.clone();
            let residual = self.residual(&now);
            let sizes = [norm(&self.sides[0].times(&now.x)).max(norm(&self.c)), self.sides[0].norm() * norm(&now.p)];
            let residuals = [now.primal_residual, now.dual_residual];
            floors = [0, 1].map(|i| floors[i].max(1e-3 * residuals[i]));
            if !(residuals[0] + residuals[1]).is_finite() {
                return Ok(Status::Diverged);
            } else if (0..2).all(|i| residuals[i] <= tolerance * sizes[i].max(floors[i])) {
                return Ok(Status::Converged);
            } else if now.k.is_multiple_of(16)
                && distance(&residual, &before) < 1e-4 * norm(&residual)
                && residuals[0] > 1e3 * tolerance * sizes[0]
            {
                let far = self.next(&Iterate { p: along(&now.p, 1e12 * now.lambda, &residual), ..now })?;
                if dot(&self.residual(&far), &residual) > 0.5 * dot(&residual, &residual) {
                    return Ok(Status::Infeasible);
                }
            }
        }
        Ok(Status::StepLimit)
    }
}
