//! The point of a cone that is nearest to a target: Lawson and Hanson's non-negative least squares.

use super::basis::Basis;
use crate::formula::Vector;

/// The weights c ≥ 0 that minimise ‖Σ cᵢ columnᵢ − target‖. The columns that get weight are independent.
pub(crate) fn nearest_in_cone(columns: &[Vector], target: &Vector) -> Vec<f64> {
    let lengths: Vec<f64> = columns.iter().map(Vector::norm).collect();
    let mut weights = vec![0.0; columns.len()];
    let (mut used, mut basis) = (Vec::<usize>::new(), Basis::default());
    let mut barred: Vec<bool> = lengths.iter().map(|length| !length.is_normal()).collect();
    for _ in 0..10 + 4 * columns.len() {
        let mut residual = target.clone();
        used.iter().for_each(|&i| residual.axpy(-weights[i], &columns[i], 1.0));
        let open = (0..columns.len()).filter(|i| !barred[*i] && !used.contains(i));
        let best = open.map(|i| (columns[i].dot(&residual) / lengths[i], i)).max_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, entering)) = best.filter(|(gain, _)| *gain > 1e-14 * residual.norm()) else { break };
        // In exact arithmetic the new column is independent and gets weight; if not, its gain was rounding.
        if !basis.push(&columns[entering]) || basis.fit(target)[used.len()] <= 0.0 {
            basis.truncate(used.len());
            barred[entering] = true;
            continue;
        }
        used.push(entering);
        loop {
            // Move toward the unconstrained fit until a weight reaches zero, and drop that column.
            let fit = basis.fit(target);
            let falling = (0..used.len()).filter(|&k| fit[k] <= 0.0);
            let first =
                falling.map(|k| (weights[used[k]] / (weights[used[k]] - fit[k]), k)).min_by(|a, b| a.0.total_cmp(&b.0));
            let share = first.map_or(1.0, |(share, _)| share);
            for (&i, fit) in used.iter().zip(&fit) {
                weights[i] = (weights[i] + share * (fit - weights[i])).max(0.0);
            }
            let Some((_, k)) = first else { break };
            weights[used.remove(k)] = 0.0;
            basis.truncate(k);
            for i in used.split_off(k) {
                if basis.push(&columns[i]) { used.push(i) } else { weights[i] = 0.0 }
            }
        }
    }
    weights
}

/// The shortest vector in hull(first `hull` columns) + cone(the others), as weights on the columns.
pub(crate) fn nearest_to_zero(columns: &[Vector], hull: usize) -> Vec<f64> {
    if columns.len() == 1 && hull == 1 {
        return vec![1.0];
    }
    // Wolfe's device: one more row asks the hull's weights to sum to 1. The best fit is a multiple of the answer.
    let size = columns[..hull].iter().map(Vector::norm).fold(0.0, f64::max);
    let size = if size.is_normal() { size } else { 1.0 };
    let n = columns.first().map_or(0, Vector::len);
    let lift = |v: &Vector, last: f64| Vector::from_fn(n + 1, |j, _| if j < n { v[j] / size } else { last });
    let lifted: Vec<Vector> = columns.iter().enumerate().map(|(i, v)| lift(v, f64::from(i < hull))).collect();
    let weights = nearest_in_cone(&lifted, &lift(&Vector::zeros(n), 1.0));
    let total: f64 = weights[..hull].iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn satisfies_the_optimality_conditions() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let (n, m) = (random.usize(1..6), random.usize(1..10));
            // Small whole entries give repeated, opposite and zero columns.
            let mut vector = || Vector::from_fn(n, |_, _| f64::from(random.i8(-2..=2)));
            let (columns, target): (Vec<Vector>, Vector) = ((0..m).map(|_| vector()).collect(), vector());
            let weights = nearest_in_cone(&columns, &target);
            let residual = columns.iter().zip(&weights).fold(target, |rest, (column, &weight)| rest - column * weight);
            for (column, &weight) in columns.iter().zip(&weights) {
                assert!(weight >= 0.0 && column.dot(&residual) < 1e-9 && (weight * column.dot(&residual)).abs() < 1e-9);
            }
        }
    }
}
