//! Views of a proximal step: the envelope and the map that it defines, and the kernel of an interior distance.

pub mod envelope;
pub mod kernel;
pub mod regions;
