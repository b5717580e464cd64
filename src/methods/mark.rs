//! What a method draws among the level sets, in the coordinates of the problem.

use crate::text::Text;
use std::rc::Rc;

/// A function of a point.
pub(crate) type PointFunction = Rc<dyn Fn(&[f64]) -> f64>;

#[derive(Clone)]
pub(crate) enum Mark {
    /// A dashed curve that the iterates follow or are compared with.
    Guide {
        points: Vec<Vec<f64>>,
        label: Text,
    },
    /// The minimisers of the subproblem as its parameter goes to its limit. It is drawn as a guide, and ends at the solution.
    Minimisers {
        points: Vec<Vec<f64>>,
        label: Text,
    },
    Point {
        at: Vec<f64>,
        label: Text,
    },
    Arrow {
        from: Vec<f64>,
        to: Vec<f64>,
        label: Text,
    },
    /// A second sequence of points, labelled at its last.
    Trail {
        points: Vec<Vec<f64>>,
        label: Text,
    },
    /// A thin line between two points that belong together.
    Tie([Vec<f64>; 2]),
    /// Stretches of the path, highlighted as steps of a first or a second kind.
    Legs {
        legs: Vec<[Vec<f64>; 2]>,
        label: Text,
        second: bool,
    },
    /// The set round `centre` on which `excess` is not positive, cut by the plane through `centre`.
    Region {
        centre: Vec<f64>,
        excess: PointFunction,
        convex: bool,
        look: Look,
        label: Text,
    },
    /// The boundary of a constraint as its linearisation `at` a point sees it.
    Linearised {
        constraint: usize,
        at: Vec<f64>,
    },
    /// For one variable only: a curve to draw beside the graph.
    Graph {
        height: PointFunction,
        label: Text,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Look {
    Filled,
    Outlined,
    Faint,
}

impl Mark {
    pub fn convex(centre: &[f64], look: Look, label: Text, excess: impl Fn(&[f64]) -> f64 + 'static) -> Self {
        Self::Region { centre: centre.to_vec(), excess: Rc::new(excess), convex: true, look, label }
    }
}
