//! The dual of a linear programme. Its Lagrangian is linear in x, so d is finite only where ∇f + Σ μᵢ∇gᵢ = 0: on a
//! line or at a point, which no lattice would meet.

use crate::formula::Vector;
use crate::plot::sheet::{Marker, Sheet, solid};
use crate::plot::{Ink, Xy};
use crate::problem::{Basis, Problem};
use crate::text::text;

pub fn is_linear(problem: &Problem) -> bool {
    problem.functions().all(|function| function.is_affine())
}

/// The multipliers on the `axes` for which d is finite, with the others held at `base`.
#[derive(Debug, PartialEq)]
enum Domain {
    Empty,
    Point(Xy),
    Line { through: Xy, along: Xy },
}

fn domain(problem: &Problem, base: &[f64], axes: &[usize]) -> Domain {
    let origin = vec![0.0; problem.dimension()];
    let gradient = |i: usize| problem.constraints()[i].function.slope(&origin).gradient;
    let pull = problem.objective().slope(&origin).gradient;
    let held = (0..base.len()).filter(|i| !axes.contains(i));
    let target = held.fold(-&pull, |rest, i| rest - gradient(i) * base[i]);
    let (normals, mut basis): (Vec<Vector>, _) = (axes.iter().map(|&i| gradient(i)).collect(), Basis::default());
    let used: Vec<usize> = (0..axes.len()).filter(|&side| basis.push(&normals[side])).collect();
    // The other multipliers are a method's, and balance ∇f only as well as its subproblem was solved.
    if used.is_empty() || basis.rest_of(&target).norm() > 1e-6 * pull.norm() {
        return Domain::Empty;
    }
    let mut through = [0.0; 2];
    used.iter().zip(basis.fit(&target)).for_each(|(&side, mu)| through[side] = mu);
    if used.len() == axes.len() {
        return Domain::Point(through);
    }
    let mut along = [1.0; 2];
    along[used[0]] = -basis.fit(&normals[1 - used[0]])[0];
    Domain::Line { through, along }
}

/// Marks that set in a chart of d over one or two multipliers.
pub fn draw(sheet: &mut Sheet, problem: &Problem, base: &[f64], axes: &[usize]) {
    match domain(problem, base, axes) {
        Domain::Empty => {}
        Domain::Point(mut at) => {
            if let [i] = axes {
                // L does not depend on x there.
                let origin = vec![0.0; problem.dimension()];
                at[1] = problem.objective().value(&origin) + at[0] * problem.constraints()[*i].function.value(&origin);
            }
            sheet.marker(at, Marker::Ring, Ink::Second, 9.0);
            sheet.label(at, text!("$d$ is finite only here"), Ink::Second);
        }
        Domain::Line { through, along } => {
            let ends = [sheet.frame.x.ends, sheet.frame.y.ends];
            let spans = (0..2).filter(|&i| along[i] != 0.0).map(|i| ends[i].map(|end| (end - through[i]) / along[i]));
            let far = spans.flatten().fold(0.0, |far: f64, t| far.max(t.abs()));
            let line =
                sheet.line([-far, far].map(|t| [0, 1].map(|i| through[i] + t * along[i])), solid(Ink::Second, 3.0));
            sheet.label_line(&line, 0.3, text!("$d$ is finite only here"), Ink::Second);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_domain_is_where_the_gradients_balance() {
        let of = |text, base: &[f64]| domain(&Problem::parse(text).unwrap(), base, &[0, 1]);
        assert_eq!(of("min 2x + 3y s.t. x >= 1, y >= 0, x + y >= 0", &[9.0, 9.0, 1.0]), Domain::Point([1.0, 2.0]));
        assert_eq!(
            of("min x s.t. x >= 1, 2x <= 6", &[0.0; 2]),
            Domain::Line { through: [1.0, 0.0], along: [2.0, 1.0] }
        );
        assert_eq!(of("min x + y s.t. x >= 1, x <= 6", &[0.0; 2]), Domain::Empty);
    }
}
