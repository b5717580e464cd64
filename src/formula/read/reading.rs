//! A problem text, understood: its functions, and how to show what was typed.

use super::builtins::Meaning;
use super::check::Sizes;
use super::expand::Expander;
use super::resolve::Symbols;
use super::shape::Shape;
use super::slider::Slider;
use super::source::{Source, Span};
use super::syntax::{self, DeclarationKind, Expr, Form, Goal, Problem, Relation};
use super::variables::{Coordinates, VariableGroup};
use crate::formula::graph::Id;
use crate::formula::{Binary, Function, mathml};
use crate::text::{Error, Text, text};
use std::collections::BTreeMap;
use std::ops::Range;

#[derive(Clone)]
pub struct Reading {
    /// The name of each coordinate of a point.
    pub variables: Vec<String>,
    pub variable_groups: Vec<VariableGroup>,
    pub maximize: bool,
    /// Whether any feasible point will do. The objective is then 0.
    pub seeks_feasibility: bool,
    /// For a field it is 0.
    pub objective: Formula,
    pub field: Vec<Formula>,
    /// The objective, the whole field, or the variables to find.
    pub goal_mathml: String,
    /// One for each row of each comparison.
    pub constraints: Vec<Comparison>,
    /// The comparisons as they were typed.
    pub groups: Vec<ConstraintGroup>,
    pub sliders: Vec<Slider>,
    /// Each definition that is no slider, as MathML.
    pub definitions: Vec<String>,
    /// Readings that followed a rule which the user may not expect.
    pub notes: Vec<Text>,
}

#[derive(Clone)]
pub struct Formula {
    pub function: Function,
    pub typed: String,
}

/// Its function is the smaller side less the larger, or left less right in an equality.
#[derive(Clone)]
pub struct Comparison {
    pub formula: Formula,
    pub equality: bool,
}

/// A typed comparison, and the constraints that it gives: one, or one for each row of a vector or member of a family.
#[derive(Clone)]
pub struct ConstraintGroup {
    pub mathml: String,
    pub rows: Range<usize>,
}

struct Builder<'a> {
    source: &'a Source,
    problem: &'a Problem,
    expander: Expander<'a>,
}

impl Reading {
    /// Expands a problem whose shapes have been checked.
    pub(super) fn new(source: &Source, problem: &Problem, symbols: &Symbols, sizes: Sizes) -> Result<Self, Error> {
        let mut coordinates = Coordinates::new(source, symbols, &sizes)?;
        if problem.goal == Goal::Field && problem.formulas.len() > 1 {
            coordinates.fit_field(source, problem.formulas.len(), problem.goal_span)?;
        } else if coordinates.names.is_empty() {
            coordinates.names =
                ["x", "y"][..if problem.goal == Goal::Field { 1 } else { 2 }].iter().map(|&name| name.into()).collect();
        }
        if symbols.has_own_letters {
            source.note(match &coordinates.names[..] {
                [only] => text!("The variable is {}.", only.as_str()),
                names => text!("The variables are {}.", abridged(names)),
            });
        }
        for (name, value) in
            symbols.sizes.iter().zip(&sizes.letters).filter(|(name, _)| is_used(problem, &name.spelling))
        {
            value.iter().for_each(|value| {
                source.note(text!("{} is taken to be {}, to fit the sizes.", name.spelling.as_str(), value.to_string()))
            });
        }
        let mut builder = Builder { source, problem, expander: Expander::new(source, problem, symbols, sizes) };
        builder.expander.coordinates = coordinates;

        let mut sliders = builder.definitions(&symbols.definition_order)?;
        let shown = problem.definitions.iter().enumerate().filter(|(i, own)| !own.implied && !sliders.contains_key(i));
        let definitions = shown.map(|(_, definition)| mathml::definition(definition)).collect();
        let mut formulas = builder.goal()?;
        let (mut constraints, mut groups) = (Vec::new(), Vec::new());
        for constraint in &problem.constraints {
            let first = constraints.len();
            builder.constraint(constraint, &mut constraints)?;
            groups.push(ConstraintGroup { mathml: mathml::constraint(constraint), rows: first..constraints.len() });
        }
        groups.retain(|group| !group.rows.is_empty());
        sliders.iter_mut().filter(|(i, _)| builder.expander.counts[**i]).for_each(|(_, slider)| slider.make_whole());

        let zero = || Formula { function: Function::build(|graph| graph.constant(0.0)), typed: String::new() };
        Ok(Self {
            maximize: problem.goal == Goal::Maximize,
            seeks_feasibility: problem.goal == Goal::Find,
            objective: formulas.pop_if(|_| problem.goal != Goal::Field).unwrap_or_else(zero),
            field: formulas,
            goal_mathml: goal_mathml(problem),
            variable_groups: builder.expander.coordinates.groups(symbols),
            variables: builder.expander.coordinates.names,
            constraints,
            groups,
            sliders: sliders.into_values().collect(),
            definitions,
            notes: source.notes(),
        })
    }
}

/// Whether a formula, and not only a declaration, has this size letter.
fn is_used(problem: &Problem, spelling: &str) -> bool {
    let mut found = false;
    problem.all_formulas().for_each(|formula| formula.walk(&mut |part| found |= part.is_spelled(spelling)));
    found
}

fn abridged(names: &[String]) -> String {
    match names {
        [first @ .., _, _, _, _, _, _, _, last] if first.len() > 2 => format!("{}, …, {last}", names[..4].join(", ")),
        _ => names.join(", "),
    }
}

fn goal_mathml(problem: &Problem) -> String {
    let listed = problem.declarations.iter().filter(|declaration| declaration.kind == DeclarationKind::Listed);
    match (problem.goal, &problem.formulas[..]) {
        (Goal::Find, _) => mathml::variables(listed),
        (Goal::Field, components @ [_, _, ..]) => mathml::tuple(components),
        (_, formulas) => formulas.iter().map(mathml::formula).collect(),
    }
}

impl Builder<'_> {
    /// Evaluates the definitions. Returns the sliders, each under the place of its definition.
    fn definitions(&mut self, order: &[usize]) -> Result<BTreeMap<usize, Slider>, Error> {
        let (definitions, mut sliders) = (&self.problem.definitions, BTreeMap::new());
        for &i in order.iter().filter(|&&i| definitions[i].parameters.is_empty()) {
            let (definition, array) = (&definitions[i], self.expander.expand(&definitions[i].value)?);
            if definition.range.is_some() || (definition.is_literal && array.shape == Shape::Scalar) {
                sliders.insert(i, Slider::new(self.source, definition, &mut self.expander)?);
            }
            self.expander.definitions[i] = Some(array);
        }
        Ok(sliders)
    }

    /// The objective, or the components of the field.
    fn goal(&mut self) -> Result<Vec<Formula>, Error> {
        let mut formulas = Vec::new();
        for formula in &self.problem.formulas {
            refuse_infinity(self.source, formula)?;
            for &root in self.expander.expand(formula)?.entries.iter() {
                formulas.push(Formula {
                    function: self.expander.graph.function(root),
                    typed: self.source.excerpt(formula.span),
                });
            }
        }
        if self.problem.goal == Goal::Field {
            self.expander.coordinates.fit_field(self.source, formulas.len(), self.problem.goal_span)?;
        }
        Ok(formulas)
    }

    fn constraint(&mut self, constraint: &syntax::Constraint, out: &mut Vec<Comparison>) -> Result<(), Error> {
        let syntax::Comparison { left, relation, right } = &constraint.comparison;
        [left, right].into_iter().try_for_each(|side| refuse_infinity(self.source, side))?;
        let mut roots: Vec<Id> = Vec::new();
        self.expander.each_member(&constraint.family, &mut |expander| {
            let mut sides = [expander.operand(left)?, expander.operand(right)?];
            if *relation == Relation::AtLeast {
                sides.reverse();
            }
            let difference = expander.zip(&sides, |graph, pair| {
                // A bound of ∞, in a vector of bounds, is no constraint.
                let is_vacuous = graph.constant_value(pair[0]) == Some(f64::NEG_INFINITY)
                    || graph.constant_value(pair[1]) == Some(f64::INFINITY);
                let root = graph.binary(Binary::Sub, pair[0], pair[1]);
                roots.extend((!is_vacuous || *relation == Relation::Equal).then_some(root));
                root
            });
            difference.map(drop)
        })?;
        let excerpt = |span: Span| if span.len() == 0 { "0".into() } else { self.source.excerpt(span) };
        let typed = format!("{} {} {}", excerpt(left.span), relation.sign(), excerpt(right.span));
        for (row, &root) in roots.iter().enumerate() {
            let typed = if roots.len() > 1 { format!("{typed} [{}]", row + 1) } else { typed.clone() };
            let formula = Formula { function: self.expander.graph.function(root), typed };
            out.push(Comparison { formula, equality: *relation == Relation::Equal });
        }
        Ok(())
    }
}

/// ∞ may be an entry of a vector of bounds, or the order of a norm, and nothing else.
fn refuse_infinity(source: &Source, formula: &Expr) -> Result<(), Error> {
    match &formula.form {
        Form::Infinity => {
            Err(source.error(formula.span, text!("A formula must be finite."), text!("Leave this bound out.")))
        }
        Form::Literal(_) => Ok(()),
        Form::Call(builtin, arguments) if builtin.meaning == Meaning::Norm => refuse_infinity(source, &arguments[0]),
        _ => formula.children().into_iter().try_for_each(|part| refuse_infinity(source, part)),
    }
}
