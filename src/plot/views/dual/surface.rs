//! The dual function of two multipliers. Cells are split until values and gradients at their corners tell the
//! inside, so a smooth d takes some dozens of solves and only kinks and the edge of d = −∞ take more.

use super::nodes::{CELLS, Nodes, Place};
use crate::plot::Xy;
use crate::plot::frame::convex_hull;
use crate::plot::raster::Grid;

#[derive(Clone, Copy)]
struct Cell {
    corner: Place,
    side: usize,
}

impl Cell {
    fn corners(self) -> [Place; 4] {
        [[0, 0], [1, 0], [0, 1], [1, 1]].map(|[i, j]| [self.corner[0] + i * self.side, self.corner[1] + j * self.side])
    }

    fn quarters(self) -> [Cell; 4] {
        Cell { side: self.side / 2, ..self }.corners().map(|corner| Cell { corner, side: self.side / 2 })
    }

    fn is_known(self, nodes: &Nodes) -> bool {
        self.corners().iter().all(|&place| nodes.is_known(place))
    }

    /// The mean of each corner's value and its tangent plane, weighted bilinearly. That is exact for a quadratic.
    fn estimate(self, nodes: &Nodes) -> impl Fn(Xy) -> f64 {
        let planes = self.corners().map(|place| {
            nodes.get(place).map_or([f64::NAN; 3], |solved| [solved.value, solved.gradient[0], solved.gradient[1]])
        });
        let side = self.side as f64;
        move |at| {
            let [u, v] = [0, 1].map(|i| (at[i] - self.corner[i] as f64) / side);
            let from = |k: usize, du: f64, dv: f64| planes[k][0] + 0.5 * side * (planes[k][1] * du + planes[k][2] * dv);
            (1.0 - v) * ((1.0 - u) * from(0, u, v) + u * from(1, u - 1.0, v))
                + v * ((1.0 - u) * from(2, u, v - 1.0) + u * from(3, u - 1.0, v - 1.0))
        }
    }

    /// Where some corners have d = −∞: the least of the others' tangent planes, or NaN if there are none.
    fn bound(self, nodes: &Nodes, at: Xy) -> f64 {
        let plane = |place: Place| Some(nodes.get(place)?.bound_at([0, 1].map(|i| at[i] - place[i] as f64)));
        self.corners().into_iter().filter_map(plane).fold(f64::NAN, f64::min)
    }

    fn needs_splitting(self, nodes: &Nodes) -> bool {
        let [Some(a), Some(b), Some(c), Some(d)] = self.corners().map(|place| nodes.get(place)) else {
            return self.side > 1
                && (self.side > CELLS / 8 || self.corners().iter().any(|&place| nodes.get(place).is_some()));
        };
        // Along an edge of a quadratic, the rise is the mean of the two slopes. What is missing of that measures the
        // error, which is judged by how far it would move a level line.
        let side = self.side as f64;
        let edges = [(a, b, 0), (c, d, 0), (a, c, 1), (b, d, 1)];
        let defect = edges
            .map(|(p, q, i)| (q.value - p.value - 0.5 * side * (p.gradient[i] + q.gradient[i])).abs())
            .into_iter()
            .fold(0.0, f64::max);
        let steepness =
            [a, b, c, d].iter().map(|solved| solved.gradient[0].abs() + solved.gradient[1].abs()).sum::<f64>() / 4.0;
        self.side > 1 && (self.side > CELLS / 4 || defect > 0.06 * steepness + 1e-13 * a.value.abs())
    }
}

const WHOLE: Cell = Cell { corner: [0, 0], side: CELLS };

/// Solves, coarsest cells first, while there is time. Says whether nothing is left to do.
pub fn refine(nodes: &mut Nodes, has_time: &mut dyn FnMut() -> bool) -> bool {
    WHOLE.corners().into_iter().for_each(|place| nodes.solve(place, &[]));
    let mut cells = std::collections::VecDeque::from([WHOLE]);
    while let Some(cell) = cells.pop_front() {
        for quarter in cell.needs_splitting(nodes).then(|| cell.quarters()).into_iter().flatten() {
            if !quarter.is_known(nodes) && !has_time() {
                return false;
            }
            quarter
                .corners()
                .into_iter()
                .for_each(|place| nodes.solve(place, &[quarter.corners(), cell.corners()].concat()));
            cells.push_back(quarter);
        }
    }
    true
}

/// Where d is known to be finite. It is concave, so that is the convex hull of the nodes which have a value.
#[derive(Default)]
pub struct Domain {
    pub outline: Vec<Xy>,
}

impl Domain {
    pub fn of(nodes: &Nodes) -> Self {
        let places = (0..=CELLS).flat_map(|j| (0..=CELLS).map(move |i| [i, j]));
        let finite = places.filter(|&place| nodes.get(place).is_some());
        Self { outline: convex_hull(finite.map(|place| nodes.multipliers(place)).collect()) }
    }

    pub fn contains(&self, [x, y]: Xy) -> bool {
        let is_on_left = |[a, b]: [Xy; 2]| (b[0] - a[0]) * (y - a[1]) >= (b[1] - a[1]) * (x - a[0]);
        // The outline of a point or a segment has at most four entries.
        self.outline.len() > 4 && self.outline.windows(2).all(|edge| is_on_left([edge[0], edge[1]]))
    }
}

/// −d at the samples of `grid`, from the finest cells that are known; NaN where d = −∞.
pub fn negated(nodes: &Nodes, domain: &Domain, grid: &Grid) -> Vec<f64> {
    let counts = grid.counts();
    let pitch = grid.pixels.map(|pixels| (CELLS * grid.cell) as f64 / pixels as f64);
    // Samples count downward and the lattice upward. Those past the frame's edge belong to the last cell.
    let samples = |axis: usize, from: usize, side: usize| {
        let first =
            |cells: usize| if cells == CELLS { counts[axis] } else { (cells as f64 / pitch[axis]).ceil() as usize };
        first(from)..first(from + side)
    };
    let (mut values, mut cells) = (vec![f64::NAN; counts[0] * counts[1]], vec![WHOLE]);
    while let Some(cell) = cells.pop() {
        if cell.side > 1 && cell.quarters().iter().all(|quarter| quarter.is_known(nodes)) {
            cells.extend(cell.quarters());
            continue;
        }
        let estimate = cell.estimate(nodes);
        for j in samples(1, CELLS - cell.corner[1] - cell.side, cell.side) {
            for i in samples(0, cell.corner[0], cell.side) {
                let at = [i as f64 * pitch[0], CELLS as f64 - j as f64 * pitch[1]];
                values[j * counts[0] + i] = match estimate(at) {
                    d if d.is_nan() && domain.contains(grid.data([i as f64, j as f64])) => -cell.bound(nodes, at),
                    d => -d,
                };
            }
        }
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::frame::{Frame, Rect, Scale};
    use crate::problem::Problem;

    #[test]
    fn agrees_with_a_dual_known_in_closed_form_and_masks_minus_infinity() {
        // L = (1 + a)x² − 4x + (1 − b)y² − a + b, which is unbounded below for b > 1.
        let problem = Problem::parse("min x^2 - 4x + y^2 s.t. x^2 <= 1, y^2 >= 1").unwrap();
        let scale = Scale::linear([0.0, 2.1]);
        let grid = Grid::new(Frame { rect: Rect { min: [0.0; 2], max: [200.0, 150.0] }, x: scale, y: scale }, 1.0, 4.0);
        let mut nodes = Nodes::default();
        nodes.set_lattice(&problem, &[], &[0.0; 2], [0, 1], [scale; 2], &[1.0, 1.0]);
        assert!(!refine(&mut nodes, &mut || false) && refine(&mut nodes, &mut || true));
        assert!(nodes.changes < CELLS * CELLS / 4);
        for (k, got) in negated(&nodes, &Domain::of(&nodes), &grid).into_iter().enumerate() {
            let [a, b] = grid.data([(k % grid.counts()[0]) as f64, (k / grid.counts()[0]) as f64]);
            assert!(
                (b - 1.0).abs() < 0.04
                    || if b > 1.0 { got.is_nan() } else { (got - (4.0 / (1.0 + a) + a - b)).abs() < 2e-3 },
                "({a}, {b}): {got}"
            );
        }
    }

    /// Each sample's multipliers and d, over the set of the constraints after the first two.
    fn sampled(text: &str, scale: Scale) -> Vec<(Xy, f64)> {
        let (problem, mut nodes) = (Problem::parse(text).unwrap(), Nodes::default());
        let count = problem.constraints().len();
        let grid = Grid::new(Frame { rect: Rect { min: [0.0; 2], max: [600.0; 2] }, x: scale, y: scale }, 1.0, 4.0);
        nodes.set_lattice(&problem, &Vec::from_iter(2..count), &vec![0.0; count], [0, 1], [scale; 2], &[0.5, 0.3]);
        assert!(refine(&mut nodes, &mut || true));
        let place = |k: usize| grid.data([k % grid.counts()[0], k / grid.counts()[0]].map(|i| i as f64));
        negated(&nodes, &Domain::of(&nodes), &grid).into_iter().enumerate().map(|(k, d)| (place(k), -d)).collect()
    }

    #[test]
    fn the_dual_of_a_linear_programme_over_the_quadrant_is_finite_on_its_polygon() {
        let (text, scale) = ("min 2x + 3y s.t. x + y >= 1, x + 3y >= 2, x >= 0, y >= 0", Scale::linear([0.0, 3.0]));
        for ([a, b], d) in sampled(text, scale).into_iter().filter(|(at, _)| at[0] > 0.0 && at[1] > 0.0) {
            // The distance inside each edge, in cells.
            let depths = [(2.0 - a - b) / 2f64.sqrt(), (3.0 - a - 3.0 * b) / 10f64.sqrt()].map(|v| v * 64.0 / 3.0);
            let depth = depths[0].min(depths[1]);
            assert!(
                if d.is_nan() { depth < 0.6 } else { depth > -1e-6 && (d - a - 2.0 * b).abs() < 1e-5 },
                "({a}, {b}): {d}"
            );
        }
    }

    #[test]
    fn the_dual_of_a_concave_objective_over_a_box_comes_from_its_best_corner() {
        let text = "min -x^2 - y^2 s.t. x <= 0.5, y <= 0.3, 0 <= x <= 1, 0 <= y <= 1";
        for ([a, b], d) in sampled(text, Scale::linear([0.0, 1.9])) {
            let exact = (a - 1.0).min(0.0) + (b - 1.0).min(0.0) - 0.5 * a - 0.3 * b;
            assert!((d - exact).abs() < 0.01, "({a}, {b}): {d}");
        }
    }
}
