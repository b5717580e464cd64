//! A problem, its structure, and the one first-order check that judges every method's iterates.

mod accuracy;
mod answer;
mod balance;
mod basis;
mod check;
mod conditions;
mod cone;
mod convexity;
pub(crate) mod data;
mod dense;
mod field;
mod groups;
mod probe;
mod recession;
mod scatter;
mod singularities;
mod unscaled;

pub(crate) use accuracy::{Accuracy, largest};
pub(crate) use answer::Answer;
pub(crate) use basis::Basis;
pub(crate) use check::{Certificate, Shape, principal_axes};
pub use conditions::{Conditions, SecondOrder};
pub(crate) use conditions::{Examination, Forces};
pub(crate) use cone::{nearest_in_cone, nearest_to_zero};
pub(crate) use dense::{Dense, add_scaled, dot, norm};
pub(crate) use groups::connected_groups;
pub(crate) use scatter::{directions, scatter};

use crate::formula::read::{Reading, read};
use crate::formula::{AbsoluteSum, Composite, Function, Maximum};
use crate::text::{Error, Text, number, text};
use std::cell::OnceCell;
use std::rc::Rc;

/// An objective or a field, and constraints, read from text. Cheap to clone.
///
/// ```
/// let problem = proxlab::Problem::parse("maximize xy subject to x + y <= 2")?;
/// assert_eq!(problem.variables(), ["x", "y"]);
/// let steps = proxlab::Scene::from(&problem).with_start([0.5, 2.0]).run()?;
/// assert!(steps.last().is_some_and(|step| (step.value - 1.0).abs() < 1e-6));
/// # Ok::<(), proxlab::Error>(())
/// ```
#[derive(Clone)]
pub struct Problem(Rc<Parts>);

struct Parts {
    text: String,
    reading: Reading,
    objective: Function,
    field: Vec<Function>,
    constraints: Vec<Constraint>,
    maximum: Option<Maximum>,
    absolute_sum: Option<AbsoluteSum>,
    composite: OnceCell<Option<Composite>>,
    convex: OnceCell<Option<bool>>,
    convex_where_feasible: OnceCell<Option<bool>>,
    convex_set: OnceCell<Option<bool>>,
    plain_start: OnceCell<Vec<f64>>,
    recession: OnceCell<recession::Recession>,
    singularities: OnceCell<singularities::Singularities>,
}

/// g ≤ 0, or h = 0.
#[derive(Clone)]
pub(crate) struct Constraint {
    pub function: Function,
    pub equality: bool,
    /// `g₁` or `h₂`: numbered together, in the order typed.
    pub name: String,
}

impl Constraint {
    /// By how much the value `y` of its function breaks the constraint. NaN stays NaN.
    pub fn violation(&self, y: f64) -> f64 {
        if y < 0.0 && !self.equality { 0.0 } else { y.abs() }
    }
}

impl std::fmt::Debug for Problem {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_tuple("Problem").field(&self.text()).finish()
    }
}

impl Problem {
    /// Reads a problem such as `minimize (x-2)^2 + y^2 subject to x + y <= 1`.
    ///
    /// # Errors
    /// Text that cannot be read, or has two readings, is refused with its place and a likely mend.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let reading = read(text)?;
        let typed = &reading.objective.function;
        let objective = if reading.maximize { typed.scaled(-1.0) } else { typed.clone() };
        let constraints = reading.constraints.iter().enumerate().map(|(i, comparison)| Constraint {
            function: comparison.formula.function.clone(),
            equality: comparison.equality,
            name: format!("{}{}", if comparison.equality { 'h' } else { 'g' }, number::subscript(i + 1)),
        });
        let constraints = constraints.collect();
        let (maximum, absolute_sum) =
            if objective.kinks() > 0 { (objective.as_maximum(), objective.as_absolute_sum()) } else { (None, None) };
        Ok(Self(Rc::new(Parts {
            text: text.to_owned(),
            field: reading.field.iter().map(|component| component.function.clone()).collect(),
            reading,
            objective,
            constraints,
            maximum,
            absolute_sum,
            composite: OnceCell::new(),
            convex: OnceCell::new(),
            convex_where_feasible: OnceCell::new(),
            convex_set: OnceCell::new(),
            plain_start: OnceCell::new(),
            recession: OnceCell::new(),
            singularities: OnceCell::new(),
        })))
    }

    /// The names of the variables, in the order that points list them.
    pub fn variables(&self) -> &[String] {
        &self.0.reading.variables
    }

    /// Readings of the text that followed a rule which its author may not expect.
    pub fn notes(&self) -> &[Text] {
        &self.0.reading.notes
    }

    /// The name and value of each definition that is one number. The page shows these as sliders.
    pub fn constants(&self) -> impl Iterator<Item = (&str, f64)> {
        self.0.reading.sliders.iter().map(|slider| (slider.name.as_str(), slider.value))
    }

    pub(crate) fn text(&self) -> &str {
        &self.0.text
    }

    pub(crate) fn reading(&self) -> &Reading {
        &self.0.reading
    }

    pub(crate) fn dimension(&self) -> usize {
        self.variables().len()
    }

    /// The function that is minimised: the typed one, or its negative.
    pub(crate) fn objective(&self) -> &Function {
        &self.0.objective
    }

    /// The smooth functions of which the objective is the maximum; none if it is not one.
    pub(crate) fn pieces(&self) -> &[Function] {
        self.0.maximum.as_ref().map_or(&[], |maximum| &maximum.pieces)
    }

    /// Whether the objective is a maximum of absolute values, so that its pieces come in pairs r, −r.
    pub(crate) fn is_chebyshev(&self) -> bool {
        self.0.maximum.as_ref().is_some_and(|maximum| maximum.of_absolute_values)
    }

    pub(crate) fn piece_name(&self, i: usize) -> String {
        match self.is_chebyshev() {
            true => format!("{}f{}", if i.is_multiple_of(2) { "" } else { "−" }, number::subscript(i / 2 + 1)),
            false => format!("f{}", number::subscript(i + 1)),
        }
    }

    pub(crate) fn absolute_sum(&self) -> Option<&AbsoluteSum> {
        self.0.absolute_sum.as_ref()
    }

    /// The objective as a smooth part plus nonsmooth terms, if it is one.
    pub(crate) fn composite(&self) -> Option<&Composite> {
        self.0.composite.get_or_init(|| self.objective().as_composite()).as_ref()
    }

    pub(crate) fn constraints(&self) -> &[Constraint] {
        &self.0.constraints
    }

    pub(crate) fn has_equality(&self) -> bool {
        self.constraints().iter().any(|constraint| constraint.equality)
    }

    pub(crate) fn functions(&self) -> impl Iterator<Item = &Function> {
        std::iter::once(self.objective()).chain(self.constraints().iter().map(|constraint| &constraint.function))
    }

    /// For each function, the running totals of its values, gradients and Hessians.
    pub(crate) fn evaluations(&self) -> Vec<[usize; 3]> {
        let inside_bars = self.absolute_sum().into_iter().flat_map(|sum| &sum.terms).map(|(_, inside)| inside);
        self.functions()
            .chain(self.field())
            .chain(self.pieces())
            .chain(inside_bars)
            .map(Function::evaluations)
            .collect()
    }

    /// The objective as typed.
    pub(crate) fn value(&self, x: &[f64]) -> f64 {
        self.reading().objective.function.value(x)
    }

    pub(crate) fn constraint_values(&self, x: &[f64]) -> Vec<f64> {
        self.constraints().iter().map(|constraint| constraint.function.value(x)).collect()
    }

    /// The largest violation of a constraint.
    pub(crate) fn violation(&self, x: &[f64]) -> f64 {
        let violations = self.constraints().iter().map(|constraint| constraint.violation(constraint.function.value(x)));
        violations.fold(0.0, |worst, v| if v > worst || v.is_nan() { v } else { worst })
    }

    /// Names the first formula that has no finite value at `x`.
    pub(crate) fn undefined_at(&self, x: &[f64]) -> Option<Text> {
        let reading = self.reading();
        if !self.value(x).is_finite() {
            return Some(text!("the objective “{}”", reading.objective.typed.as_str()));
        }
        if let Some(component) = reading.field.iter().find(|component| !component.function.value(x).is_finite()) {
            return Some(text!("the component “{}”", component.typed.as_str()));
        }
        let undefined =
            reading.constraints.iter().find(|comparison| !comparison.formula.function.value(x).is_finite())?;
        Some(text!("the constraint “{}”", undefined.formula.typed.as_str()))
    }

    /// Whether every formula has a value and a slope at `x`.
    pub(crate) fn has_slopes_at(&self, x: &[f64]) -> bool {
        self.functions().chain(self.field()).all(|function| function.slope(x).is_finite())
    }

    /// The origin if every formula has a slope there, or else the first of some other plain points at which it has.
    pub(crate) fn plain_start(&self) -> &[f64] {
        self.0.plain_start.get_or_init(|| {
            let origin = vec![0.0; self.dimension()];
            let levels = [0.0, 1.0, 0.5, 2.0, -1.0, 0.1, 5.0, 20.0, -5.0, 0.01, 1000.0];
            let mut candidates = levels.into_iter().map(|v| vec![v; origin.len()]).chain(scatter(&origin, 200));
            candidates.find(|x| self.has_slopes_at(x)).unwrap_or_else(|| origin.clone())
        })
    }
}
