//! From text to functions: reading, the expression graph, exact derivatives, and evaluation over grids.

mod composite;
mod convexity;
mod derivatives;
mod function;
mod graph;
mod kinks;
pub mod lanes;
mod mathml;
mod operations;
mod quadratic;
pub mod read;
mod rows;
mod singularities;
mod structure;

pub use composite::{Composite, NonsmoothTerm, Outer};
pub use derivatives::ValueAndGradient;
pub use function::Function;
pub use kinks::Kink;
pub use operations::{Binary, Unary, times};
pub use rows::{Lattice, Samples};
pub use structure::{AbsoluteSum, Maximum};

pub type Vector = nalgebra::DVector<f64>;
pub type Matrix = nalgebra::DMatrix<f64>;

#[cfg(test)]
mod tests;
