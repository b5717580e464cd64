//! The names of the options, and of the numbers and lists that steps report. Code reads and writes those through
//! these constants, so a misspelt name does not compile. A new method may declare keys of its own beside it.

/// A name as scenes and traces spell it.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[serde(transparent)]
pub(crate) struct Key(&'static str);

impl Key {
    pub const fn new(name: &'static str) -> Self {
        Self(name)
    }

    pub const fn name(self) -> &'static str {
        self.0
    }
}

pub(crate) const AFTER_HORIZONTAL: Key = Key::new("after_horizontal");
pub(crate) const AHEAD: Key = Key::new("ahead");
pub(crate) const BALANCE: Key = Key::new("balance");
pub(crate) const BETA: Key = Key::new("beta");
pub(crate) const BETAS: Key = Key::new("betas");
pub(crate) const BETA_FACTOR: Key = Key::new("beta_factor");
pub(crate) const BOUND: Key = Key::new("bound");
pub(crate) const BOX: Key = Key::new("box");
pub(crate) const COMPLEMENTARITY: Key = Key::new("complementarity");
pub(crate) const CORRECTION: Key = Key::new("correction");
pub(crate) const DELTA: Key = Key::new("delta");
pub(crate) const DIRECTION: Key = Key::new("direction");
pub(crate) const DISTANCE: Key = Key::new("distance");
pub(crate) const DUAL_CHANGE: Key = Key::new("dual_change");
pub(crate) const DUAL_LENGTH: Key = Key::new("dual_length");
pub(crate) const DUAL_RESIDUAL: Key = Key::new("dual_residual");
pub(crate) const EPSILON: Key = Key::new("epsilon");
pub(crate) const ERGODIC_BOUND: Key = Key::new("ergodic_bound");
pub(crate) const ERGODIC_MEAN: Key = Key::new("ergodic_mean");
pub(crate) const ERROR: Key = Key::new("error");
pub(crate) const ERROR_KIND: Key = Key::new("error_kind");
pub(crate) const ETA: Key = Key::new("eta");
pub(crate) const EXACT: Key = Key::new("exact");
pub(crate) const FORWARD: Key = Key::new("forward");
pub(crate) const FRACTION: Key = Key::new("fraction");
pub(crate) const GRADIENT_MAP: Key = Key::new("gradient_map");
pub(crate) const GRADIENT_NORMS: Key = Key::new("gradient_norms");
pub(crate) const HESSIAN: Key = Key::new("hessian");
pub(crate) const INNER: Key = Key::new("inner");
pub(crate) const INNER_ITERATIONS: Key = Key::new("inner_iterations");
pub(crate) const KERNEL: Key = Key::new("kernel");
pub(crate) const KIND: Key = Key::new("kind");
pub(crate) const LAMBDA: Key = Key::new("lambda");
pub(crate) const LAMBDA_FACTOR: Key = Key::new("lambda_factor");
pub(crate) const LEVELS: Key = Key::new("levels");
pub(crate) const MAX_STEP: Key = Key::new("max_step");
pub(crate) const MAX_STEPS: Key = Key::new("max_steps");
pub(crate) const MEAN: Key = Key::new("mean");
pub(crate) const MEMORY: Key = Key::new("memory");
pub(crate) const MERIT: Key = Key::new("merit");
pub(crate) const MERIT_SLOPE: Key = Key::new("merit_slope");
pub(crate) const MU: Key = Key::new("mu");
pub(crate) const NEW_V: Key = Key::new("new_v");
pub(crate) const NONZERO: Key = Key::new("nonzero");
pub(crate) const NU: Key = Key::new("nu");
pub(crate) const ORDER: Key = Key::new("order");
pub(crate) const P: Key = Key::new("p");
pub(crate) const PENALTY: Key = Key::new("penalty");
pub(crate) const POWER: Key = Key::new("power");
pub(crate) const PRIMAL_CHANGE: Key = Key::new("primal_change");
pub(crate) const PRIMAL_RESIDUAL: Key = Key::new("primal_residual");
pub(crate) const PROX: Key = Key::new("prox");
pub(crate) const PROXIMAL: Key = Key::new("proximal");
pub(crate) const Q: Key = Key::new("q");
pub(crate) const R: Key = Key::new("r");
pub(crate) const RANGE_AND_NULL_LENGTHS: Key = Key::new("range_and_null_lengths");
pub(crate) const REFERENCE: Key = Key::new("reference");
pub(crate) const REGULARIZER: Key = Key::new("regularizer");
pub(crate) const REQUIRED_FALL: Key = Key::new("required_fall");
pub(crate) const RHO: Key = Key::new("rho");
pub(crate) const R_FACTOR: Key = Key::new("r_factor");
pub(crate) const SAFEGUARDS: Key = Key::new("safeguards");
pub(crate) const SCHEDULE: Key = Key::new("schedule");
pub(crate) const SEARCH: Key = Key::new("search");
pub(crate) const SHIFTS: Key = Key::new("shifts");
pub(crate) const SHRINK: Key = Key::new("shrink");
pub(crate) const SIGMA: Key = Key::new("sigma");
pub(crate) const SLACKS: Key = Key::new("slacks");
pub(crate) const STEP: Key = Key::new("step");
pub(crate) const SUBGRADIENT_NORM: Key = Key::new("subgradient_norm");
pub(crate) const T: Key = Key::new("t");
pub(crate) const TAU: Key = Key::new("tau");
pub(crate) const THETA: Key = Key::new("theta");
pub(crate) const TIKHONOV: Key = Key::new("tikhonov");
pub(crate) const TOLERANCE: Key = Key::new("tolerance");
pub(crate) const TRIALS: Key = Key::new("trials");
pub(crate) const UNPROJECTED: Key = Key::new("unprojected");
pub(crate) const V: Key = Key::new("v");
pub(crate) const W: Key = Key::new("w");
pub(crate) const WIDTHS: Key = Key::new("widths");
pub(crate) const X: Key = Key::new("x");
pub(crate) const Y: Key = Key::new("y");
pub(crate) const Z: Key = Key::new("z");
pub(crate) const Z_CHANGE: Key = Key::new("z_change");
