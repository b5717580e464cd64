//! Penalty, multiplier, minimax, proximal and splitting methods, one step at a time.
//!
//! Describe a run with a [`Scene`], and iterate over the [`Step`]s of its [`Run`] or take the whole [`Trace`].
//! Bad input is an [`Error`]; how a run ended is a [`Status`].

#![warn(missing_docs)]
#![forbid(unsafe_code)]
// A native build leaves out the page's shell, which alone uses some of the crate. The tests compile both shells, so
// code that neither uses is still found.
#![cfg_attr(not(any(target_arch = "wasm32", test)), allow(dead_code, unused_imports))]

pub mod admm;
mod formula;
mod kernels;
mod methods;
mod numerics;
mod plot;
mod problem;
mod run;
mod scene;
mod text;

// The two shells are public only so that their entry points can be linked. They are no part of the API.
#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub mod cli;
#[cfg(any(target_arch = "wasm32", test))]
#[doc(hidden)]
pub mod web;

pub use methods::{Evaluations, MethodInfo, OptionInfo, Status, Step, methods};
pub use plot::{FigureFormat, FigureOptions};
pub use problem::{Conditions, Problem, SecondOrder};
pub use run::{PathReport, Run, Trace};
pub use scene::Scene;
pub use text::{Error, Place, Text};
