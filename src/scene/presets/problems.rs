//! The problems that presets of several families share.

pub const CORNER: &str = "minimize (x - 2)^2 + (y - 1)^2\nsubject to\n  x^2 <= y\n  x + y <= 2";
pub const LINE: &str = "minimize (x - 2)^2 + (y - 1)^2\nsubject to\n  x + 2y = 1";
pub const ULLOA_1: &str = "minimize max(\n  x^4 + y^2,\n  (2 - x)^2 + (2 - y)^2,\n  2exp(y - x))";
