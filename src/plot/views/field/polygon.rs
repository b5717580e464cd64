//! A convex feasible set in the plane, as a polygon onto which many points can be projected quickly.

use crate::plot::Xy;
use crate::plot::frame::{Frame, distance_2d, keep_side};
use crate::problem::Problem;

pub struct Polygon(Vec<Xy>);

impl Polygon {
    /// Kelley's cutting planes: the corner that is farthest outside is cut off by its constraint's tangent, until
    /// none near the view is out by half a pixel. Linear constraints are met exactly. `None` for an empty set.
    pub fn of(problem: &Problem, frame: Frame) -> Option<Self> {
        let (middle, size) = ([frame.x.value(0.5), frame.y.value(0.5)], frame.x.length());
        let pixel = size / frame.rect.size()[0];
        let mut corners: Vec<Xy> = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
            .map(|side| [0, 1].map(|i| middle[i] + 1e4 * size * side[i]))
            .into();
        for _ in 0..120 + 2 * problem.constraints().len() {
            let cuts =
                corners.iter().flat_map(|&at| problem.constraints().iter().map(move |constraint| (at, constraint)));
            let cuts = cuts.filter(|(at, constraint)| constraint.violation(constraint.function.value(at)) > 0.0).map(
                |(at, constraint)| {
                    let slope = constraint.function.slope(&at);
                    let (outside, normal) =
                        (slope.value.abs() / slope.gradient.norm(), slope.gradient.normalize() * slope.value.signum());
                    (outside / (1.0 + (distance_2d(at, middle) / size).powi(2).min(1e4)), at, outside, normal)
                },
            );
            let worst = cuts.filter(|cut| cut.0 > 0.5 * pixel && cut.0.is_finite()).max_by(|a, b| a.0.total_cmp(&b.0));
            let Some((_, at, outside, normal)) = worst else { break };
            // A hair of room keeps an equality from cutting its own line away.
            corners = keep_side(&corners, |p| {
                1e-6 * pixel - outside - normal[0] * (p[0] - at[0]) - normal[1] * (p[1] - at[1])
            });
        }
        (corners.len() > 2).then_some(Self(corners))
    }

    pub fn nearest(&self, p: Xy) -> Xy {
        let (mut best, mut from) = ((f64::INFINITY, p), self.0[self.0.len() - 1]);
        for &to in &self.0 {
            let (edge, off) = ([to[0] - from[0], to[1] - from[1]], [p[0] - from[0], p[1] - from[1]]);
            // The corners run anticlockwise, and only an edge that p is outside of can hold its nearest point.
            if edge[0] * off[1] < edge[1] * off[0] {
                let share =
                    ((edge[0] * off[0] + edge[1] * off[1]) / (edge[0] * edge[0] + edge[1] * edge[1])).clamp(0.0, 1.0);
                let gap = (off[0] - share * edge[0]).powi(2) + (off[1] - share * edge[1]).powi(2);
                if gap < best.0 {
                    best = (gap, [from[0] + share * edge[0], from[1] + share * edge[1]]);
                }
            }
            from = to;
        }
        best.1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::{InnerConstraint, project};
    use crate::plot::frame::{Rect, Scale};

    #[test]
    fn it_agrees_with_the_exact_projection() {
        let frame = Frame {
            rect: Rect { min: [0.0; 2], max: [600.0; 2] },
            x: Scale::linear([-3.0, 3.0]),
            y: Scale::linear([-3.0, 3.0]),
        };
        for (set, within) in
            [("x, y >= 0, x + y <= 2", 1e-6), ("x + y = 1, x >= 0", 1e-6), ("x^2 + y^2 <= 2, y >= x^2", 0.15)]
        {
            let problem = Problem::parse(&format!("field (y, -x) subject to {set}")).unwrap();
            let polygon = Polygon::of(&problem, frame).unwrap();
            for p in crate::problem::scatter(&[0.0; 2], 40) {
                let exact = project(&InnerConstraint::all(problem.constraints()), &p, &[]).x;
                assert!(distance_2d(polygon.nearest([p[0], p[1]]), [exact[0], exact[1]]) < within, "{set} from {p:?}");
            }
        }
    }
}
