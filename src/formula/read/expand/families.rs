//! Entries by their indices, and the sums and families that run over them.

use super::functions::combine;
use super::{Array, Expanded, Expander};
use crate::formula::read::builtins::Reduction;
use crate::formula::read::indexing::{Numbering, Pick, Steps, implied_steps, is_pythonic, select};
use crate::formula::read::shape::Shape;
use crate::formula::read::source::Span;
use crate::formula::read::syntax::{Comparison, Family, Index, IndexStyle, Iterated, Range, Subscript, Symbol};
use crate::text::Error;

type Visit<'v, 'a> = &'v mut dyn FnMut(&mut Expander<'a>) -> Result<(), Error>;

impl<'a> Expander<'a> {
    /// Calls `visit` for each value of the indices that meets the family's conditions.
    pub fn each_member(&mut self, family: &Family, visit: Visit<'_, 'a>) -> Result<(), Error> {
        self.each_from(family, 0, visit)
    }

    fn each_from(&mut self, family: &Family, level: usize, visit: Visit<'_, 'a>) -> Result<(), Error> {
        let Some(binder) = family.binders.get(level) else {
            return if self.holds(&family.conditions)? { visit(self) } else { Ok(()) };
        };
        let Symbol::Local(slot) = binder.name.symbol else { return Ok(()) };
        let mut bind = |expander: &mut Self, value: Array| {
            expander.locals[slot] = Some(value);
            expander.each_from(family, level + 1, visit)
        };
        let steps = match &binder.range {
            Range::Over(list) => return self.expand(list)?.members().try_for_each(|member| bind(self, member)),
            Range::Steps { first, last, step } => Steps::new(
                self.integer(first)?,
                self.integer(last)?,
                step.as_ref().map_or(Ok(1), |step| self.integer(step))?,
            ),
            Range::Implied => implied_steps(self.source, binder, |used| self.numbering(used.array.symbol, used.style))?
                .ok_or_else(|| self.empty(binder.name.span))?,
        };
        steps.values().try_for_each(|value| {
            let value = self.filled(Shape::Scalar, value as f64);
            bind(self, value)
        })
    }

    /// Whether the conditions on a family's indices hold.
    pub fn holds(&mut self, conditions: &[Comparison]) -> Result<bool, Error> {
        for Comparison { left, relation, right } in conditions {
            if !relation.holds(self.integer(left)? as f64, self.integer(right)? as f64) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn iterated(&mut self, iterated: &Iterated, span: Span) -> Expanded {
        let mut members = Vec::new();
        self.each_member(&iterated.family, &mut |expander| {
            members.push(expander.operand(&iterated.body)?);
            Ok(())
        })?;
        match iterated.reduction {
            Some(Reduction::Product) if members.is_empty() => Ok(self.filled(Shape::Scalar, 1.0)),
            reduction if members.is_empty() && reduction != Some(Reduction::Sum) => Err(self.empty(span)),
            Some(reduction) => self.zip(&members, |graph, entries| combine(graph, reduction, entries)),
            None => self.stack(&members),
        }
    }

    /// The number of the first entry of an array, which has a `symbol` if it is a name.
    pub fn origin(&self, symbol: Option<Symbol>, style: IndexStyle) -> i64 {
        if is_pythonic(self.source, style) { 0 } else { symbol.map_or(1, |symbol| self.sizes.origin(symbol)) }
    }

    /// `None` if the array's size is not known yet.
    pub fn numbering(&self, array: Symbol, style: IndexStyle) -> Option<Numbering> {
        let shape = match array {
            Symbol::Variable(i) => self.sizes.variables[i]?,
            Symbol::Definition(i) => self.definitions[i].as_ref()?.shape,
            Symbol::Local(slot) => self.locals[slot].as_ref()?.shape,
            _ => return None,
        };
        Some(Numbering { shape, origin: self.origin(Some(array), style) })
    }

    pub fn picks(&mut self, subscripts: &[Subscript]) -> Result<Vec<Pick>, Error> {
        let pick = |subscript: &Subscript| match subscript {
            Subscript::At(index) => self.integer(index).map(Pick::At),
            Subscript::Slice(from, to) => {
                let [from, to] = [from, to].map(|end| end.as_ref().map(|end| self.integer(end)).transpose());
                Ok(Pick::Slice(from?, to?))
            }
        };
        subscripts.iter().map(pick).collect()
    }

    /// The definition that gives this entry of a variable, as `let x0 = 5` does.
    pub fn constant_entry(&self, variable: usize, entry: &[i64]) -> Option<usize> {
        let entries = &self.symbols.variables[variable].constant_entries;
        entries.iter().find(|(index, _)| entry == [*index]).map(|&(_, definition)| definition)
    }

    pub(super) fn index(&mut self, index: &Index, span: Span) -> Expanded {
        let (picks, symbol) = (self.picks(&index.subscripts)?, index.base.symbol());
        if let (Some(Symbol::Variable(i)), Some(entry)) = (symbol, Pick::entry(&picks)) {
            if let Some(array) =
                self.constant_entry(i, &entry).and_then(|definition| self.definitions[definition].clone())
            {
                return Ok(array);
            } else if let Some(found) = self.coordinates.of(i).iter().find(|known| known.index == entry) {
                return Ok(Array::scalar(self.graph.variable(found.position)));
            } else if self.sizes.entries[i].is_some() || self.sizes.variables[i].is_none() {
                // Only while the problem is checked, when the value does not matter.
                return Ok(self.filled(Shape::Scalar, 0.0));
            }
        }
        let base = self.expand(&index.base)?;
        let array = Numbering { shape: base.shape, origin: self.origin(symbol, index.style) };
        let selection = select(self.source, array, &picks, index.style, span)?;
        Ok(Array { shape: selection.shape, entries: selection.positions().map(|i| base.entries[i]).collect() })
    }
}
