use super::*;
use crate::formula::Matrix;
use SecondOrder::{Fails, Necessary, Sufficient, Unknown};
use fastrand::Rng;

fn examine(text: &str, x: &[f64]) -> Examination {
    let problem = Problem::parse(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    problem.examine(x, Accuracy::new(1e-8, &[1.0])).unwrap()
}

#[test]
fn the_curvature_of_known_points() {
    let known: &[(&str, &[f64], SecondOrder)] = &[
        ("min x^2 + y^2 - 3xy s.t. x >= 0, y >= 0", &[0.0, 0.0], Fails),
        ("min x^2 + y^2 - 2xy s.t. x >= 0, y >= 0", &[0.0, 0.0], Necessary),
        ("min xy s.t. x >= 0, y >= 0", &[0.0, 0.0], Necessary),
        ("max xy s.t. x + y = 2", &[1.0, 1.0], Sufficient),
        ("max x^2 + y^2 s.t. x + y = 2", &[1.0, 1.0], Fails),
        ("min x^2 + y^2 s.t. x^2 + y^2 >= 1", &[0.6, 0.8], Necessary),
        ("min x + y s.t. x + y >= 1", &[0.3, 0.7], Necessary),
        ("min x^3", &[0.0], Necessary),
        ("min x^4 + y^2", &[1e-9, 0.0], Necessary),
        ("min x^4 - 4x^3 + 6x^2 - 4x + y^2", &[1.000001, 0.0], Necessary),
        ("min (x + y - 2)^4 + (x - y)^2", &[1.0, 1.0], Necessary),
        ("min 1e-12x^2 + 1e12y^2", &[0.0, 0.0], Sufficient),
        ("min 1e12y^2 - 1e-12x^2", &[0.0, 0.0], Fails),
        ("min 1e11(x - y)^2 + (x + y - 2)^2", &[1.0, 1.0], Sufficient),
        ("min y^2 s.t. x + y + z = 0, x - y + z = 0", &[1.0, 0.0, -1.0], Necessary),
        ("min 1e12x + 1e-3y s.t. x >= 0, y >= 0", &[0.0, 0.0], Sufficient),
        ("min x^1.5 + y^2 s.t. x >= 0", &[0.0, 0.0], Unknown),
        // The multipliers are not unique, and only some of them give the right curvature.
        ("min y s.t. y >= -x^2, y >= x^2", &[0.0, 0.0], Sufficient),
        ("min y s.t. y >= -x^2, y >= 0", &[0.0, 0.0], Necessary),
        ("min y s.t. y >= -x^2, y >= -2x^2", &[0.0, 0.0], Fails),
        ("min y^2 - x^2 s.t. x^2 <= 0", &[0.0, 0.0], Sufficient),
        ("min xy s.t. x^2 <= 0", &[0.0, 0.0], Necessary),
        ("min x^2 + y^2 - 3xy s.t. xy = 0", &[0.0, 0.0], Sufficient),
        ("min xy s.t. xy = 0", &[0.0, 0.0], Necessary),
        // After Anitescu: each direction has multipliers that serve it, but none serve all directions.
        (
            "min z s.t. z >= 2x^2 - 3y^2, z >= 2y^2 - 3x^2, z >= 5xy - (x^2 + y^2)/2, z >= -5xy - (x^2 + y^2)/2",
            &[0.0; 3],
            Sufficient,
        ),
        ("min z s.t. z >= x^2 - 2y^2, z >= 2y^2 - x^2", &[0.0; 3], Necessary),
        ("min z s.t. z >= x^2 - 2y^2, z >= y^2 - 2x^2", &[0.0; 3], Fails),
    ];
    for (text, x, verdict) in known {
        assert_eq!(examine(text, x).conditions.second_order, Some(*verdict), "{text}");
    }
}

#[test]
fn the_qualifications_of_known_points() {
    // KKT, LICQ, MFCQ and strict complementarity.
    let known: &[(&str, &[f64], [u8; 4])] = &[
        ("min -x s.t. y <= (1 - x)^3, y >= 0", &[1.0 - 1e-5, 0.0], [0, 0, 0, 0]),
        ("min y s.t. y <= (1 - x)^3, y >= 0", &[1.0, 0.0], [1, 0, 0, 1]),
        ("min y s.t. x^2 + y^2 <= 1, (x - 2)^2 + y^2 <= 1", &[1.0, 1e-5], [0, 0, 0, 0]),
        ("min x - y s.t. x^2 + y^2 <= 2, x + y >= 2", &[1.0, 1.0], [0, 0, 0, 0]),
        ("min x^2 + y^2 s.t. x + y = 2, 2x + 2y = 4", &[1.0, 1.0], [1, 0, 0, 1]),
        ("min x^2 + y^2 s.t. x + y <= 2, x + y >= 2", &[1.0, 1.0], [1, 0, 0, 1]),
        ("min x s.t. x >= 0, y >= 0, x + y >= 0", &[0.0, 0.0], [1, 0, 1, 0]),
        ("min x + y s.t. x + y >= 0, x >= 0, y >= 0", &[0.0, 0.0], [1, 0, 1, 1]),
        ("min -y s.t. 1e11x + y <= 0, y - 1e11x <= 0", &[0.0, 0.0], [1, 1, 1, 1]),
        ("min x s.t. x^2 <= 0", &[0.0], [0, 0, 0, 0]),
        ("min x s.t. x >= 1", &[0.0], [0, 1, 1, 0]),
        ("min ln(x) s.t. y >= 0", &[-1.0, 0.0], [0, 1, 1, 0]),
        ("min sqrt(x) s.t. x >= 0", &[0.0], [0, 1, 1, 0]),
    ];
    for (text, x, want) in known {
        let found = examine(text, x).conditions;
        assert_eq!([found.kkt, found.licq, found.mfcq, found.strict_complementarity].map(u8::from), *want, "{text}");
    }
}

#[test]
fn a_wrong_corner_has_a_negative_multiplier_and_a_way_down() {
    let forces = examine("min (x - 2)^2 + (y + 1)^2 s.t. x >= 0, y >= 0", &[0.0, 0.0]).forces.unwrap();
    assert!((forces.multipliers[0] + 4.0).abs() < 1e-12 && (forces.multipliers[1] - 2.0).abs() < 1e-12);
    assert!(forces.residual.norm() == 0.0 && (forces.descent.unwrap().direction[0] - 1.0).abs() < 1e-12);
}

#[test]
fn a_direction_of_descent_is_feasible_where_it_is_said_to_be() {
    let (mut random, mut checked) = (Rng::with_seed(21), 0);
    for _ in 0..200 {
        let (text, x) = Planted::random(&mut random).disguised(&mut random, 0);
        let (problem, found) = (Problem::parse(&text).unwrap(), examine(&text, &x));
        let descent = found.forces.unwrap().descent;
        assert_eq!(descent.is_none(), found.conditions.kkt, "{text}");
        if let Some(descent) = descent.filter(|descent| descent.is_feasible) {
            let next = Vector::from_column_slice(&x) + descent.direction * 1e-5;
            let falls = problem.objective().value(next.as_slice()) < problem.objective().value(&x);
            assert!(falls && problem.violation(next.as_slice()) < 1e-14, "{text}");
            checked += 1;
        }
    }
    assert!(checked >= 10);
}

#[test]
fn the_least_curvature_is_that_of_the_cone() {
    let curvature = examine("min x^2 + 2y^2 + 5xy s.t. x >= 0, y >= 0", &[0.0, 0.0]).curvature.unwrap();
    assert!((curvature.least.unwrap() - 2.0).abs() < 1e-12 && (curvature.direction.unwrap()[0] - 1.0).abs() < 1e-12);
}

#[test]
fn kinks_and_fields_have_no_conditions() {
    let has = |text, x: &[f64]| Problem::parse(text).unwrap().examine(x, Accuracy::new(1e-8, x)).is_some();
    assert!(
        !has("min |x| + y^2", &[0.0, 1.0]) && has("min |x| + y^2", &[1.0, 1.0]) && !has("field (y, -x)", &[0.0; 2])
    );
}

#[test]
fn large_orthants_are_decided_where_that_is_quick() {
    let verdict = |objective: &str, n: usize| {
        examine(&format!("min {objective} s.t. x >= 0\nx in R^{n}"), &vec![0.0; n]).conditions.second_order.unwrap()
    };
    assert_eq!(verdict("2(sum(x))^2 - x'x", 30), Sufficient);
    assert_eq!(verdict("x'x - (sum(x))^2/10", 30), Fails);
    // Horn's form is copositive, and no sum of a semidefinite form and one with no negative entries.
    let horn = "(sum(x))^2 - 4(x1x2 + x2x3 + x3x4 + x4x5 + x5x1)";
    assert_eq!([verdict(horn, 5), verdict(&format!("{horn} + 0.01x'x"), 5)], [Necessary, Sufficient]);
}

/// aᵀx + ½xᵀHx, with small whole coefficients, so that ties and dependence are common.
struct Quadratic {
    linear: Vector,
    hessian: Matrix,
}

impl Quadratic {
    fn random(random: &mut Rng, n: usize, is_curved: bool) -> Self {
        let half = Matrix::from_fn(n, n, |_, _| f64::from(random.i8(-1..=1)) * f64::from(is_curved));
        Self { linear: Vector::from_fn(n, |_, _| f64::from(random.i8(-1..=1))), hessian: half.transpose() + half }
    }

    /// About `centre`, with each variable in `units`, and all of it times `factor`.
    fn text(&self, factor: f64, units: &[f64], centre: &[f64]) -> String {
        let variable = |j: usize| format!("((x{} - ({}))/{})", j + 1, centre[j], units[j]);
        let linear = (0..units.len()).map(|j| format!("({})*{}", self.linear[j], variable(j)));
        let pairs = (0..units.len()).flat_map(|i| (0..units.len()).map(move |j| (i, j)));
        let curved = pairs.filter(|&at| self.hessian[at] != 0.0);
        let curved = curved.map(|(i, j)| format!("({})*{}*{}", self.hessian[(i, j)] / 2.0, variable(i), variable(j)));
        format!("({factor})*({})", linear.chain(curved).collect::<Vec<_>>().join(" + "))
    }
}

/// A problem whose constraints are all active at the origin. The first `equalities` are equalities.
struct Planted {
    objective: Quadratic,
    constraints: Vec<Quadratic>,
    equalities: usize,
}

/// The points of {−reach, …, reach}ⁿ.
fn lattice(n: usize, reach: i32) -> impl Iterator<Item = Vector> {
    let side = 2 * reach + 1;
    (0..side.pow(n as u32)).map(move |k| Vector::from_fn(n, |j, _| f64::from(k / side.pow(j as u32) % side - reach)))
}

impl Planted {
    fn random(random: &mut Rng) -> Self {
        let (n, count) = (random.usize(2..=3), random.usize(1..=4));
        let one = |random: &mut Rng| {
            let is_curved = random.bool();
            Quadratic::random(random, n, is_curved)
        };
        let constraints: Vec<Quadratic> = (0..count).map(|_| one(random)).collect();
        let mut objective = Quadratic::random(random, n, true);
        if random.u8(..4) > 0 {
            let mut force = |g: &Quadratic| &g.linear * f64::from(random.u8(..3) / 2);
            objective.linear = constraints.iter().fold(Vector::zeros(n), |sum, g| sum - force(g));
        }
        Self { objective, constraints, equalities: usize::from(random.u8(..4) == 0) }
    }

    /// The problem in other units, about another point, and perhaps as a maximisation; and that point.
    fn disguised(&self, random: &mut Rng, decades: i32) -> (String, Vec<f64>) {
        let n = self.objective.linear.len();
        let size = |random: &mut Rng| 10f64.powi(random.i32(-decades..=decades));
        let units: Vec<f64> = (0..n).map(|_| size(random)).collect();
        let centre: Vec<f64> = units.iter().map(|unit| unit * f64::from(random.i8(-2..=2)) * 0.7).collect();
        let (goal, sign) = if random.bool() { ("minimize", 1.0) } else { ("maximize", -1.0) };
        let objective = self.objective.text(sign * size(random), &units, &centre);
        let constraint = |(i, g): (usize, &Quadratic)| {
            format!("{} {} 0", g.text(size(random), &units, &centre), if i < self.equalities { "=" } else { "<=" })
        };
        let constraints: Vec<String> = self.constraints.iter().enumerate().map(constraint).collect();
        let names: Vec<String> = (1..=n).map(|j| format!("x{j}")).collect();
        (format!("{goal} {objective}\nsubject to\n{}\nvariables {}", constraints.join("\n"), names.join(", ")), centre)
    }

    /// The vertices of the set of multipliers within a large box, from every choice of entries to hold at a bound.
    fn multipliers(&self) -> Vec<Vector> {
        const BOX: f64 = 1e5;
        let (n, count) = (self.objective.linear.len(), self.constraints.len());
        let normals = Matrix::from_fn(n, count, |j, i| self.constraints[i].linear[j]);
        let vertex = |choice: Vector| {
            let low = |i: usize| if i < self.equalities { -BOX } else { 0.0 };
            let mut mu = Vector::from_fn(count, |i, _| [low(i), 0.0, BOX][(choice[i] + 1.0) as usize]);
            let free: Vec<usize> = (0..count).filter(|&i| choice[i] == 0.0).collect();
            if !free.is_empty() {
                let rest = -&self.objective.linear - &normals * &mu;
                let fitted = normals.select_columns(&free).svd(true, true).solve(&rest, 1e-9).unwrap();
                free.iter().zip(&fitted).for_each(|(&i, fitted)| mu[i] = *fitted);
            }
            let balances = (&self.objective.linear + &normals * &mu).norm() < 1e-7;
            (balances && (0..count).all(|i| mu[i] >= low(i) - 1e-7)).then_some(mu)
        };
        lattice(count, 1).filter_map(vertex).collect()
    }

    /// By enumeration. The curvature is the least over the cone's points in a lattice.
    fn brute_force(&self) -> (Conditions, f64) {
        let (n, count) = (self.objective.linear.len(), self.constraints.len());
        let rank = |rows: usize| Matrix::from_fn(n, rows, |j, i| self.constraints[i].linear[j]).rank(1e-9);
        let allows = |d: &Vector, most: f64| {
            let rates = self.constraints.iter().map(|g| g.linear.dot(d)).enumerate();
            rates.into_iter().all(|(i, rate)| if i < self.equalities { rate == 0.0 } else { rate <= most })
        };
        let multipliers = self.multipliers();
        let curvature = |d: Vector| {
            let along = |q: &Quadratic| d.dot(&(&q.hessian * &d)) / d.norm_squared();
            let bends = Vector::from_iterator(count, self.constraints.iter().map(along));
            along(&self.objective) + multipliers.iter().map(|mu| mu.dot(&bends)).fold(f64::MIN, f64::max)
        };
        let critical =
            lattice(n, 7).filter(|d| d.amax() > 0.0 && self.objective.linear.dot(d) <= 0.0 && allows(d, 0.0));
        let least = critical.map(curvature).fold(f64::INFINITY, f64::min);
        let kkt = !multipliers.is_empty();
        let conditions = Conditions {
            active: (0..count).collect(),
            kkt,
            licq: rank(count) == count,
            mfcq: (self.equalities == 0 || rank(1) == 1) && lattice(n, 7).any(|d| allows(&d, -1.0)),
            strict_complementarity: kkt && (self.equalities..count).all(|i| multipliers.iter().any(|mu| mu[i] > 1e-6)),
            second_order: kkt.then_some(if least > 1e-6 {
                Sufficient
            } else if least < -1e-6 {
                Fails
            } else {
                Necessary
            }),
        };
        (conditions, least)
    }
}

#[test]
fn agrees_with_brute_force_in_any_units() {
    let (mut random, mut seen, mut misses) = (Rng::with_seed(20), [0; 4], Vec::new());
    for _ in 0..300 {
        let planted = Planted::random(&mut random);
        let (want, least) = planted.brute_force();
        seen[want.second_order.map_or(3, |verdict| verdict as usize)] += 1;
        for decades in [0, 4] {
            let (text, x) = planted.disguised(&mut random, decades);
            let got = examine(&text, &x).conditions;
            if got != want {
                misses.push(format!("{text}\nat {x:?}: {got:?}\nwanted {want:?}, with {least}\n"));
            }
        }
    }
    assert!(misses.is_empty(), "{} misses\n{}", misses.len(), misses.join("\n"));
    assert!(seen.iter().all(|count| *count >= 15), "{seen:?}");
}
