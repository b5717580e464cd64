//! A typed problem in the form that Boyd et al. give ADMM: f(x) + g(z) subject to Ax + Bz = c, in the user's own
//! variables.

use super::operator::Split;
use super::typed_prox::TypedProx;
use super::*;
use crate::numerics::{AffineRow, InnerConstraint, Summand};
use crate::problem::{Constraint, Dense, connected_groups};
use crate::text::excerpt;

pub struct Blocks {
    /// The positions of the variables of x, and of z.
    pub variables: [Vec<usize>; 2],
    /// The linear equalities, which are the rows of Ax + Bz = c.
    pub coupling: Vec<usize>,
    /// The other constraints of each block, which become part of its function.
    pub own_constraints: [Vec<usize>; 2],
}

fn is_coupling(constraint: &Constraint) -> bool {
    constraint.equality && constraint.function.is_affine()
}

/// A name without its index.
fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_')
}

impl Blocks {
    /// `first` names the variables of x. If it is empty, they are inferred.
    pub fn of(problem: &Problem, first: &str) -> Result<Self, Text> {
        let (n, constraints) = (problem.dimension(), problem.constraints());
        let none = || text!("split=variables needs two blocks of variables that only linear equalities join.");
        constraints.iter().any(is_coupling).then_some(()).ok_or_else(none)?;
        let others = constraints.iter().filter(|c| !is_coupling(c)).map(|c| c.function.variables());
        let chains = others.flat_map(|own| own.windows(2).map(|pair| [pair[0], pair[1]]).collect::<Vec<_>>());
        let groups = connected_groups(n, problem.objective().links().into_iter().chain(chains));
        let is_first = if first.trim().is_empty() { inferred(problem, &groups) } else { named(problem, first)? };
        let variables = [true, false].map(|side| (0..n).filter(|&j| is_first[j] == side).collect::<Vec<_>>());
        let torn = groups
            .iter()
            .find_map(|group| Some([group[0], *group.iter().find(|&&j| is_first[j] != is_first[group[0]])?]));
        if let Some([a, b]) = torn.map(|pair| pair.map(|j| problem.variables()[j].as_str())) {
            return Err(text!(
                "${}$ and ${}$ must be in one block, since more than a linear equality joins them.",
                a,
                b
            ));
        }
        let touches = |c: &Constraint, side: bool| c.function.variables().iter().any(|&j| is_first[j] == side);
        constraints
            .iter()
            .any(|c| is_coupling(c) && touches(c, true) && touches(c, false))
            .then_some(())
            .ok_or_else(none)?;
        let those =
            |test: &dyn Fn(&Constraint) -> bool| (0..constraints.len()).filter(|&i| test(&constraints[i])).collect();
        Ok(Self {
            variables,
            coupling: those(&is_coupling),
            own_constraints: [true, false].map(|side| those(&|c| !is_coupling(c) && touches(c, true) == side)),
        })
    }

    pub fn split(&self, setup: &Setup) -> Split {
        let (problem, all) = (&setup.problem, InnerConstraint::all(setup.problem.constraints()));
        let rows: Vec<AffineRow> =
            self.coupling.iter().map(|&i| AffineRow::of(&all[i].function, setup.start.len())).collect();
        let [f, g] = [0, 1].map(|side| {
            let block = &self.variables[side];
            let objective = problem.objective().restricted_to(block);
            // The inner solver takes any kinks that are not simple terms.
            let (smooth, terms) =
                objective.as_composite().map_or((Some(objective), Vec::new()), |c| (c.smooth, c.terms));
            let own = self.own_constraints[side].iter().map(|&i| &all[i]);
            let constraints =
                own.map(|c| InnerConstraint { function: c.function.restricted_to(block), slack: c.slack });
            let summand = Summand { dimension: block.len(), smooth, terms, constraints: constraints.collect() };
            let values = rows.iter().flat_map(|row| block.iter().map(|&j| row.normal[j])).collect();
            Box::new(TypedProx::new(setup, summand, Some(Dense { columns: block.len(), values })))
        });
        Split { f, g, c: rows.iter().map(|row| row.offset).collect(), ..Split::default() }
    }

    /// x and z, from a point of the problem.
    pub fn apart(&self, point: &[f64]) -> [Vec<f64>; 2] {
        self.variables.each_ref().map(|block| block.iter().map(|&j| point[j]).collect())
    }

    pub fn together(&self, x: &[f64], z: &[f64]) -> Vec<f64> {
        let mut point = vec![0.0; x.len() + z.len()];
        self.variables.iter().flatten().zip(x.iter().chain(z)).for_each(|(&j, &entry)| point[j] = entry);
        point
    }

    pub fn in_words(&self, problem: &Problem) -> Text {
        let [first, second] = self.variables.each_ref().map(|block| {
            let names: Vec<String> =
                block.iter().take(6).map(|&j| crate::text::number::indexed(&problem.variables()[j])).collect();
            names.join(", ") + if block.len() > 6 { ", …" } else { "" }
        });
        text!("The split is by variables. The first block is ${}$, and the second ${}$.", first, second)
    }
}

/// A name stands for that variable, or for all the entries of that vector.
fn named(problem: &Problem, first: &str) -> Result<Vec<bool>, Text> {
    let names: Vec<String> =
        first.split([',', ';', ' ']).filter(|name| !name.is_empty()).map(|name| name.replace('_', "")).collect();
    let means = |name: &str, variable: &str| variable.replace('_', "") == name || stem(variable) == name;
    if let Some(unknown) = names.iter().find(|name| !problem.variables().iter().any(|variable| means(name, variable))) {
        let all = excerpt(&problem.variables().join(", "));
        return Err(text!("The first block names “{}”, which is none of the variables {}.", excerpt(unknown), all));
    }
    Ok(problem.variables().iter().map(|variable| names.iter().any(|name| means(name, variable))).collect())
}

/// The second block is what the books call z. Failing that, it is the variables under a kink, or those named last.
fn inferred(problem: &Problem, groups: &[Vec<usize>]) -> Vec<bool> {
    let (n, names) = (problem.dimension(), problem.variables());
    let terms = problem.composite().into_iter().flat_map(|composite| &composite.terms);
    let kinked: Vec<usize> = terms.flat_map(|term| term.function.variables()).collect();
    let rules: [&dyn Fn(usize) -> bool; 4] =
        [&|j| stem(&names[j]) == "z", &|j| kinked.contains(&j), &|j| stem(&names[j]) == stem(&names[n - 1]), &|j| {
            j + 1 == n
        }];
    let first_block = |is_second: &&dyn Fn(usize) -> bool| {
        let mut is_first = vec![true; n];
        groups.iter().filter(|group| group.iter().any(|&j| is_second(j))).flatten().for_each(|&j| is_first[j] = false);
        is_first
    };
    let is_proper = |is_first: &Vec<bool>| is_first.contains(&true) && is_first.contains(&false);
    rules.iter().map(first_block).find(is_proper).unwrap_or_else(|| vec![true; n])
}
