//! Checks indices, and the sums and families that run over them.

use super::formulas::Part;
use super::sizes::AsVector;
use super::{Checker, Inferred};
use crate::formula::read::indexing::{Numbering, Pick, Steps, implied_steps, is_pythonic, select};
use crate::formula::read::limits::{MAX_CONSTRAINTS, MAX_ENTRIES, MAX_VARIABLES, too_many_at};
use crate::formula::read::shape::{self, Operand, Orientation, Shape};
use crate::formula::read::source::Span;
use crate::formula::read::syntax::{Binder, Family, Index, IndexStyle, IndexUse, Iterated, Range, Subscript, Symbol};
use crate::text::{Error, text};

/// What the members of a family are, and so how many it may have.
#[derive(Clone, Copy)]
pub enum Members {
    Terms,
    Constraints,
}

type Visit<'v, 'a> = &'v mut dyn FnMut(&mut Checker<'a>) -> Result<(), Error>;

impl<'a> Checker<'a> {
    /// Calls `visit` for each value of the indices, or once with unknown ones if their range cannot be told yet.
    pub(super) fn each_member(&mut self, family: &Family, members: Members, visit: Visit<'_, 'a>) -> Result<(), Error> {
        self.each_from(family, 0, members, visit)
    }

    fn each_from(
        &mut self,
        family: &Family,
        level: usize,
        members: Members,
        visit: Visit<'_, 'a>,
    ) -> Result<(), Error> {
        let Some(binder) = family.binders.get(level) else {
            let sides = family.conditions.iter().flat_map(|condition| [&condition.left, &condition.right]);
            let known =
                sides.map(|side| self.integer(side)).collect::<Result<Vec<_>, _>>()?.iter().all(Option::is_some);
            return if !known || self.constants.holds(&family.conditions)? { visit(self) } else { Ok(()) };
        };
        let (Symbol::Local(slot), span) = (binder.name.symbol, binder.name.span) else { return Ok(()) };
        let mut bind = |checker: &mut Self, inferred: Inferred, value| {
            (checker.locals[slot], checker.constants.locals[slot]) = (inferred, value);
            checker.charge(1, span)?;
            checker.each_from(family, level + 1, members, visit)
        };
        if let Range::Over(list) = &binder.range {
            let inferred = self.infer(list)?;
            self.use_as_vector(&inferred, AsVector::Surely);
            let Some(array) = self.value(list, &inferred)? else { return bind(self, Inferred::UNKNOWN, None) };
            let constant = inferred.is_constant();
            return array
                .members()
                .try_for_each(|member| bind(self, Inferred::Known { shape: member.shape, constant }, Some(member)));
        }
        let Some(steps) = self.steps(binder)? else {
            self.open.get_or_insert(span);
            return bind(self, Inferred::UNKNOWN, None);
        };
        let (what, limit) = match members {
            Members::Terms => (text!("terms"), MAX_ENTRIES),
            Members::Constraints => (text!("constraints"), MAX_CONSTRAINTS),
        };
        if steps.count > limit {
            return Err(too_many_at(self.source, span, what, steps.count as f64, limit));
        }
        steps.values().try_for_each(|value| {
            let value = self.constants.filled(Shape::Scalar, value as f64);
            bind(self, Inferred::CONSTANT, Some(value))
        })
    }

    fn steps(&mut self, binder: &Binder) -> Result<Option<Steps>, Error> {
        let implied = |checker: &Self| implied_steps(checker.source, binder, |used| checker.numbering_of(used));
        let Range::Steps { first, last, step } = &binder.range else { return implied(self) };
        let (open, first, step) =
            (self.open, self.integer(first)?, step.as_ref().map_or(Ok(Some(1)), |step| self.integer(step))?);
        // The n of `i = 1, …, n` is as large as the arrays allow.
        if self.integer(last)?.is_none()
            && let Some(steps) = implied(self)?
        {
            self.solve_for_letter(last, steps.last());
            self.open = open;
        }
        Ok(first.zip(self.integer(last)?).zip(step).map(|((first, last), step)| Steps::new(first, last, step)))
    }

    fn numbering_of(&self, used: &IndexUse) -> Option<Numbering> {
        self.constants.numbering(used.array.symbol, used.style)
    }

    pub(super) fn iterated(&mut self, iterated: &Iterated, span: Span) -> Result<Inferred, Error> {
        let (mut parts, open) = (Vec::<Part>::new(), self.open.take());
        self.each_member(&iterated.family, Members::Terms, &mut |checker| {
            parts.push(checker.part(&iterated.body)?);
            Ok(())
        })?;
        let is_open = self.open.is_some();
        self.open = open.or(self.open);
        let shapes: Option<Vec<Operand>> = parts.iter().map(Part::operand).collect();
        let inferred = match (iterated.reduction, shapes) {
            (Some(_), _) => self.entrywise(&parts)?,
            (None, Some(shapes)) if !is_open && !shapes.is_empty() => {
                let constant = parts.iter().all(|part| part.inferred.is_constant());
                Inferred::Known { shape: shape::stack(self.source, &shapes)?, constant }
            }
            (None, _) if parts.is_empty() => return Err(self.constants.empty(span)),
            (None, _) => Inferred::UNKNOWN,
        };
        Ok(match inferred {
            Inferred::Known { shape, .. } if is_open => Inferred::varying(shape),
            inferred => inferred,
        })
    }

    /// The subscripts as numbers, or `None` if one cannot be told yet.
    fn picks(&mut self, subscripts: &[Subscript]) -> Result<Option<Vec<Pick>>, Error> {
        for formula in subscripts.iter().flat_map(Subscript::formulas) {
            if self.integer(formula)?.is_none() {
                return Ok(None);
            }
        }
        self.constants.picks(subscripts).map(Some)
    }

    pub(super) fn index(&mut self, index: &Index, span: Span) -> Result<Inferred, Error> {
        let picks = self.picks(&index.subscripts)?;
        let entry = picks.as_deref().and_then(Pick::entry);
        let symbol = index.base.symbol();
        if let (Some(Symbol::Variable(i)), Some(entry)) = (symbol, &entry)
            && let Some(definition) = self.constants.constant_entry(i, entry)
        {
            return Ok(self.definitions[definition].clone());
        }
        if entry.as_ref().is_some_and(|entry| entry.contains(&0)) {
            self.count_from_zero(symbol);
        }
        let is_one_entry = index.subscripts.iter().all(|subscript| matches!(subscript, Subscript::At(_)));
        if let Some(Symbol::Variable(i)) = symbol
            && is_one_entry
            && (self.constants.sizes.variables[i].is_none() || self.constants.sizes.entries[i].is_some())
            && (picks.is_none() || entry.is_some() || index.style != IndexStyle::Square)
        {
            return self.entry_of_unsized(i, entry, picks.is_some(), span);
        }
        let base = self.infer(&index.base)?;
        match (&base, picks) {
            (&Inferred::Known { shape, constant }, Some(picks)) => {
                let array = Numbering { shape, origin: self.constants.origin(symbol, index.style) };
                Ok(Inferred::Known { shape: select(self.source, array, &picks, index.style, span)?.shape, constant })
            }
            (&Inferred::Known { shape, .. }, None) if is_one_entry => {
                Ok(Inferred::varying(match (shape, index.subscripts.len()) {
                    (Shape::Matrix(_, columns), 1) => Shape::Vector(columns, Orientation::Free),
                    _ => Shape::Scalar,
                }))
            }
            (Inferred::Pending(pending), _) => {
                self.use_as_vector(&base, AsVector::Surely);
                // An entry of a function's parameter, or of `x - y`, is an entry of the variables in it.
                if let Some(entry) = entry.filter(|_| !pending.partial) {
                    let from_zero = is_pythonic(self.source, index.style) || entry.contains(&0);
                    for &i in &pending.variables {
                        let shift = i64::from(from_zero) + self.constants.sizes.origin(Symbol::Variable(i)) - 1;
                        self.evidence[i].indices.insert(entry.iter().map(|index| index + shift).collect());
                    }
                }
                Ok(if is_one_entry { Inferred::SCALAR } else { Inferred::UNKNOWN })
            }
            _ => Ok(Inferred::UNKNOWN),
        }
    }

    fn count_from_zero(&mut self, array: Option<Symbol>) {
        if let Some(array) = array.filter(|array| !self.constants.sizes.counted_from_zero.contains(array)) {
            self.constants.sizes.counted_from_zero.push(array);
            self.progressed = true;
        }
    }

    /// An entry of a variable whose size, if it has one, comes from its indices alone.
    fn entry_of_unsized(
        &mut self,
        variable: usize,
        entry: Option<Vec<i64>>,
        is_told: bool,
        span: Span,
    ) -> Result<Inferred, Error> {
        let evidence = &mut self.evidence[variable];
        match entry {
            Some(entry) => drop(evidence.indices.insert(entry)),
            None if is_told => {
                let mend = text!("An index is a whole number that is not negative, as in x_1.");
                return Err(self.source.error(span, text!("This is no index of a variable."), mend));
            }
            None => evidence.as_vector = AsVector::Surely,
        }
        // The exact count is given later, unless it is this far past the limit.
        if evidence.indices.len() > 20 * MAX_VARIABLES {
            let cause = text!("Too many variables: the limit is {}.", MAX_VARIABLES);
            return Err(self.source.error(span, cause, text!("Make the problem smaller.")));
        }
        Ok(Inferred::SCALAR)
    }
}
