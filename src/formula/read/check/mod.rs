//! Checks the shapes and the limits of a problem, and finds the size of each variable, before anything is expanded.
//!
//! A size follows from its use, which may stand anywhere in the text. So the formulas are walked in rounds. A formula
//! whose shape hangs on a variable of unknown size is `Pending`, and each round settles some of those variables.

mod families;
mod formulas;
mod sizes;

pub use sizes::Sizes;

use super::expand::{Array, Expander};
use super::limits::{MAX_CONSTRAINTS, MAX_OPERATIONS, too_many, too_much_work};
use super::resolve::Symbols;
use super::shape::{Operand, Shape, unfit};
use super::source::{Source, Span};
use super::syntax::{Constraint, Expr, Goal, Problem, Relation};
use crate::text::{Error, text};
use sizes::Evidence;

/// What is known of a formula.
#[derive(Clone, Debug)]
enum Inferred {
    Known {
        shape: Shape,
        /// Whether it has no variable in it, so that it can be evaluated now.
        constant: bool,
    },
    Pending(Pending),
}

/// A formula that has the shape of some variables whose size is not known yet.
#[derive(Clone, Debug, Default)]
struct Pending {
    variables: Vec<usize>,
    transposed: bool,
    /// Whether its shape also hangs on something else that is not known.
    partial: bool,
}

impl Inferred {
    const SCALAR: Self = Self::Known { shape: Shape::Scalar, constant: false };
    const CONSTANT: Self = Self::Known { shape: Shape::Scalar, constant: true };
    const UNKNOWN: Self = Self::Pending(Pending { variables: Vec::new(), transposed: false, partial: true });

    fn varying(shape: Shape) -> Self {
        Self::Known { shape, constant: false }
    }

    fn shape(&self) -> Option<Shape> {
        if let Self::Known { shape, .. } = self { Some(*shape) } else { None }
    }

    fn is_constant(&self) -> bool {
        matches!(self, Self::Known { constant: true, .. })
    }
}

struct Checker<'a> {
    source: &'a Source,
    problem: &'a Problem,
    symbols: &'a Symbols,
    /// Evaluates the constants that indices and sizes need. It also holds the sizes found so far.
    constants: Expander<'a>,
    evidence: Vec<Evidence>,
    definitions: Vec<Inferred>,
    locals: Vec<Inferred>,
    /// The operations that this round has met, and how deep it is in the tree.
    work: usize,
    depth: usize,
    /// The first formula of this round whose shape or range could not be told.
    open: Option<Span>,
    /// Whether this round has found a size.
    progressed: bool,
    /// Whether a sum of all the entries of a matrix is surely meant here.
    expects_total: bool,
    /// Whether this is inside a norm, or another function that makes one number of a vector.
    in_norm: bool,
}

pub fn check(source: &Source, problem: &Problem, symbols: &Symbols) -> Result<Sizes, Error> {
    // Most texts take two rounds. Each one more is for a size that follows from one found in the round before.
    const MAX_ROUNDS: usize = 16;
    let mut checker = Checker {
        source,
        problem,
        symbols,
        constants: Expander::new(source, problem, symbols, Sizes::unknown(symbols)),
        evidence: symbols.variables.iter().map(Evidence::declared).collect(),
        definitions: vec![Inferred::UNKNOWN; problem.definitions.len()],
        locals: vec![Inferred::UNKNOWN; symbols.locals],
        work: 0,
        depth: 0,
        open: None,
        progressed: false,
        expects_total: true,
        in_norm: false,
    };
    for _ in 0..MAX_ROUNDS {
        let rows = checker.round()?;
        if !checker.progressed && !checker.settle()? {
            if rows > MAX_CONSTRAINTS {
                return Err(too_many(text!("constraints"), rows, MAX_CONSTRAINTS));
            }
            return checker.finish();
        }
    }
    Err(checker.unclear_size(checker.open.unwrap_or_default()))
}

impl Checker<'_> {
    /// Walks the whole problem once, and returns how many rows its constraints have.
    fn round(&mut self) -> Result<usize, Error> {
        let problem = self.problem;
        (self.work, self.open, self.progressed, self.expects_total) = (0, None, false, true);
        for &i in &self.symbols.definition_order {
            let definition = &problem.definitions[i];
            if definition.parameters.is_empty() {
                self.definitions[i] = self.infer(&definition.value)?;
                self.constants.definitions[i] = self.value(&definition.value, &self.definitions[i].clone())?;
            }
            for end in definition.range.iter().flatten() {
                self.infer(end)?;
            }
        }
        self.apply_declarations()?;
        for formula in &problem.formulas {
            let inferred = self.infer(formula)?;
            if problem.goal != Goal::Field || problem.formulas.len() > 1 {
                self.require_scalar(formula, &inferred)?;
            }
        }
        self.expects_total = false;
        problem.constraints.iter().map(|constraint| self.constraint(constraint)).sum()
    }

    fn require_scalar(&mut self, formula: &Expr, inferred: &Inferred) -> Result<(), Error> {
        match inferred {
            Inferred::Known { shape: Shape::Scalar, .. } => {}
            Inferred::Known { shape, .. } => {
                let mend = text!("Add its entries with sum(…), or take its norm.");
                return Err(unfit(
                    self.source,
                    Operand { shape: *shape, span: formula.span },
                    Shape::Scalar.describe(),
                    mend,
                ));
            }
            Inferred::Pending(pending) if pending.transposed => {}
            Inferred::Pending(pending) => {
                pending.variables.iter().for_each(|&i| self.evidence[i].must_be_scalar = true)
            }
        }
        Ok(())
    }

    fn constraint(&mut self, Constraint { comparison, family, curly }: &Constraint) -> Result<usize, Error> {
        let mut rows = 0;
        self.each_member(family, families::Members::Constraints, &mut |checker| {
            let sides = [checker.part(&comparison.left)?, checker.part(&comparison.right)?];
            if comparison.relation == Relation::Equal {
                checker.equate([&comparison.left, &comparison.right]);
            }
            let shape = checker.entrywise(&sides)?.shape().unwrap_or(Shape::Scalar);
            if *curly && matches!(shape, Shape::Matrix(rows, columns) if rows == columns) {
                let cause =
                    text!("Between square matrices this sign means “semidefinite”, which no method here handles.");
                return Err(checker.source.error(
                    comparison.span(),
                    cause,
                    text!("To compare the entries, write >= or <=."),
                ));
            }
            rows += shape.len();
            checker.charge(shape.len(), comparison.span())
        })?;
        Ok(rows)
    }

    fn charge(&mut self, operations: usize, span: Span) -> Result<(), Error> {
        self.work = self.work.saturating_add(operations);
        if self.work > MAX_OPERATIONS { Err(too_much_work(self.source, span)) } else { Ok(()) }
    }

    /// The value of a constant. Anything else of known shape gets zeros, from which `length` can tell its size.
    fn value(&mut self, formula: &Expr, inferred: &Inferred) -> Result<Option<Array>, Error> {
        match *inferred {
            Inferred::Known { constant: true, .. } => self.constants.expand(formula).map(Some),
            Inferred::Known { shape, .. } => Ok(Some(self.constants.filled(shape, 0.0))),
            Inferred::Pending(_) => Ok(None),
        }
    }

    /// A whole number that an index or a size needs, or `None` if it cannot be told yet.
    fn integer(&mut self, formula: &Expr) -> Result<Option<i64>, Error> {
        match self.infer(formula)? {
            Inferred::Known { constant: true, .. } => self.constants.integer(formula).map(Some),
            Inferred::Known { .. } => Err(self.constants.not_whole(formula.span)),
            Inferred::Pending(_) => Ok(None),
        }
    }

    fn unclear_size(&self, span: Span) -> Error {
        let mend = text!("Declare it, as in “x in R^3”, or give the index a range, as in “i = 1, ..., 3”.");
        self.source.error(span, text!("The text does not tell the size of this."), mend)
    }
}
