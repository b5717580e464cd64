//! The views of the Newton-type methods.

pub mod complementarity;
pub mod linearised;
pub mod merit;
