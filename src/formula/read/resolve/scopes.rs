//! Walks the formulas, and keeps the indices and parameters that are in scope.

use super::Resolver;
use crate::formula::read::builtins::{Meaning, Reduction};
use crate::formula::read::source::Span;
use crate::formula::read::spelling::{canonical, is_among};
use crate::formula::read::syntax::{
    Binder, Comparison, Constraint, Definition, Expr, Family, Form, Index, IndexStyle, IndexUse, Iterated, Name, Range,
    Subscript, Symbol,
};
use crate::text::{Error, text};

pub struct Local {
    pub name: String,
    pub slot: usize,
    uses: Vec<IndexUse>,
}

/// A name that no sum inside a formula binds.
struct FreeName {
    name: Name,
    is_subscript: bool,
}

fn gather_free_names(formula: &Expr, is_subscript: bool, out: &mut Vec<FreeName>) {
    let first = out.len();
    match &formula.form {
        Form::Name(name) => out.push(FreeName { name: name.clone(), is_subscript }),
        Form::Index(index) => {
            gather_free_names(&index.base, false, out);
            index.subscripts.iter().flat_map(Subscript::formulas).for_each(|part| gather_free_names(part, true, out));
        }
        _ => formula.children().into_iter().for_each(|part| gather_free_names(part, is_subscript, out)),
    }
    if bare_reduction(formula).is_some() {
        // An index that stands only here is the sum's own.
        out[first..].iter_mut().for_each(|free| free.is_subscript = false);
    }
    if let Form::Iterated(iterated) = &formula.form {
        let is_bound =
            |free: &FreeName| iterated.family.binders.iter().any(|binder| binder.name.spelling == free.name.spelling);
        let inner = out.split_off(first);
        out.extend(inner.into_iter().filter(|free| !is_bound(free)));
    }
}

/// A ∑ or its like with nothing below it, and its body.
fn bare_reduction(formula: &Expr) -> Option<(Reduction, &Expr)> {
    let Form::Call(builtin, arguments) = &formula.form else { return None };
    match (builtin.meaning, &arguments[..]) {
        (Meaning::Reduce(reduction), [body]) if reduction.takes_index() => Some((reduction, body)),
        _ => None,
    }
}

impl Resolver<'_> {
    fn enter(&mut self, name: &mut Name) {
        name.symbol = Symbol::Local(self.symbols.locals);
        self.scope.push(Local { name: canonical(&name.spelling), slot: self.symbols.locals, uses: Vec::new() });
        self.symbols.locals += 1;
    }

    pub(super) fn definition(&mut self, definition: &mut Definition) -> Result<(), Error> {
        definition.parameters.iter_mut().for_each(|name| self.enter(name));
        self.formula(&mut definition.value)?;
        self.scope.clear();
        definition.range.iter_mut().flatten().try_for_each(|end| self.formula(end))
    }

    /// The indices of the free names of `formulas` that have no range: each runs over all the entries that it can.
    fn implied_binders<'a>(&self, formulas: impl Iterator<Item = &'a Expr>, known: &[Binder]) -> Vec<Binder> {
        let (mut free, mut binders): (Vec<FreeName>, Vec<Binder>) = (Vec::new(), Vec::new());
        formulas.for_each(|formula| gather_free_names(formula, false, &mut free));
        for FreeName { name, .. } in free.into_iter().filter(|free| free.is_subscript) {
            let exact = canonical(&name.spelling);
            let is_index =
                (is_among(&exact, "i j k") || self.survey.is_bound(&exact)) && !self.by_name.contains_key(&exact);
            let is_taken = self.survey.sizes.contains(&exact)
                || self.scope.iter().any(|local| local.name == exact)
                || known.iter().chain(&binders).any(|binder| binder.name.spelling == name.spelling);
            if is_index && !is_taken {
                binders.push(Binder::new(name, Range::Implied));
            }
        }
        binders
    }

    /// Keeps those of the offered quantifiers that the constraint uses. An index with none stands for all its values.
    pub(super) fn constraint(&mut self, Constraint { comparison, family, .. }: &mut Constraint) -> Result<(), Error> {
        let mut free = Vec::new();
        [&comparison.left, &comparison.right].into_iter().for_each(|side| gather_free_names(side, false, &mut free));
        let is_free = |free: &[FreeName], name: &Name| free.iter().any(|free| free.name.spelling == name.spelling);
        for binder in family.binders.iter().rev() {
            if is_free(&free, &binder.name) {
                binder.range.formulas().into_iter().for_each(|end| gather_free_names(end, false, &mut free));
            }
        }
        let (used, unused): (Vec<Binder>, Vec<Binder>) =
            family.binders.drain(..).partition(|binder| is_free(&free, &binder.name));
        family.conditions.retain(|condition| {
            let mut names = Vec::new();
            [&condition.left, &condition.right].into_iter().for_each(|side| gather_free_names(side, false, &mut names));
            unused.iter().all(|binder| !is_free(&names, &binder.name))
        });
        let implied = self.implied_binders([&comparison.left, &comparison.right].into_iter(), &used);
        family.binders = [used, implied].concat();
        self.within(family, |resolver| resolver.comparison(comparison))
    }

    fn comparison(&mut self, comparison: &mut Comparison) -> Result<(), Error> {
        self.formula(&mut comparison.left)?;
        self.formula(&mut comparison.right)
    }

    /// Runs `inner` with the indices of `family` in scope.
    fn within(&mut self, family: &mut Family, inner: impl FnOnce(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        for binder in &mut family.binders {
            match &mut binder.range {
                Range::Implied => {}
                Range::Steps { first, last, step } => {
                    [first, last].into_iter().chain(step).try_for_each(|end| self.formula(end))?
                }
                Range::Over(list) => self.formula(list)?,
            }
            self.enter(&mut binder.name);
        }
        family.conditions.iter_mut().try_for_each(|condition| self.comparison(condition))?;
        inner(self)?;
        for binder in family.binders.iter_mut().rev() {
            binder.uses = self.scope.pop().map_or_else(Vec::new, |local| local.uses);
        }
        Ok(())
    }

    pub(super) fn formula(&mut self, formula: &mut Expr) -> Result<(), Error> {
        self.index_bare_sum(formula);
        match &mut formula.form {
            Form::Number(..) | Form::Infinity => {}
            Form::Name(name) => self.name(name, false),
            Form::Index(index) => {
                if let Some(form) = self.index(index)? {
                    formula.form = form;
                }
            }
            Form::Negative(inner) | Form::Transpose(inner) => self.formula(inner)?,
            Form::Sum(terms) => terms.iter_mut().try_for_each(|term| self.formula(&mut term.value))?,
            Form::Product(factors) => factors.iter_mut().try_for_each(|factor| self.formula(&mut factor.value))?,
            Form::Power(base, exponent) => [base, exponent].into_iter().try_for_each(|part| self.formula(part))?,
            Form::Call(_, arguments) => arguments.iter_mut().try_for_each(|argument| self.formula(argument))?,
            Form::Apply(name, arguments) => self.apply(name, arguments, formula.span)?,
            Form::Literal(rows) => rows.iter_mut().flatten().try_for_each(|entry| self.formula(entry))?,
            Form::Iterated(iterated) => {
                let Iterated { family, body, .. } = &mut **iterated;
                self.within(family, |resolver| resolver.formula(body))?;
            }
            Form::Cases(cases) => {
                for case in cases {
                    self.formula(&mut case.value)?;
                    case.conditions.iter_mut().try_for_each(|condition| self.comparison(condition))?;
                }
            }
        }
        Ok(())
    }

    /// A ∑ with nothing below it, as in `∑ c_i x_i`, runs over the indices of its body.
    fn index_bare_sum(&self, formula: &mut Expr) {
        let Some((reduction, body)) = bare_reduction(formula) else { return };
        let binders = self.implied_binders([body].into_iter(), &[]);
        if !binders.is_empty() {
            let family = Family { binders, conditions: Vec::new() };
            formula.form = Form::Iterated(Box::new(Iterated {
                reduction: Some(reduction),
                family,
                body: body.clone(),
                ends: None,
            }));
        }
    }

    /// Returns what the indexed name turns out to be, if it is no entry of an array.
    fn index(&mut self, index: &mut Index) -> Result<Option<Form>, Error> {
        let Form::Name(name) = &mut index.base.form else {
            self.formula(&mut index.base)?;
            return self.subscripts(index).map(|()| None);
        };
        // A parameter may be called x1.
        if let [Subscript::At(Expr { form: Form::Number(_, digits), .. })] = &index.subscripts[..] {
            let mut whole = Name::new(format!("{}_{digits}", name.spelling), name.span);
            if self.scope.iter().any(|local| local.name == canonical(&whole.spelling)) {
                self.name(&mut whole, false);
                return Ok(Some(Form::Name(whole)));
            }
        }
        self.name(name, true);
        let name = name.clone();
        if self.survey.is_matrix(&name.spelling)
            && index.style != IndexStyle::Square
            && index.style != IndexStyle::Round
        {
            split_row_and_column(&mut index.subscripts);
        }
        if index.style == IndexStyle::Square
            && self.source.is_python()
            && !self.symbols.counted_from_zero.contains(&name.symbol)
        {
            self.symbols.counted_from_zero.push(name.symbol);
        }
        if matches!(name.symbol, Symbol::Definition(i) if self.definitions[i].subscripted) {
            let mut arguments: Vec<Expr> = index.subscripts.iter().flat_map(Subscript::formulas).cloned().collect();
            let mut name = name;
            self.apply(&mut name, &mut arguments, index.base.span)?;
            return Ok(Some(Form::Apply(name, arguments)));
        }
        self.subscripts(index)?;
        for (axis, subscript) in index.subscripts.iter().enumerate() {
            let Subscript::At(at) = subscript else { continue };
            let Some((used, offset)) = at.shifted_name() else { continue };
            if let Some(local) = self.scope.iter_mut().find(|local| Symbol::Local(local.slot) == used.symbol) {
                local.uses.push(IndexUse { array: name.clone(), axis, offset, style: index.style });
            }
        }
        Ok(None)
    }

    fn subscripts(&mut self, index: &mut Index) -> Result<(), Error> {
        for subscript in &mut index.subscripts {
            let parts = match subscript {
                Subscript::At(at) => vec![at],
                Subscript::Slice(from, to) => from.iter_mut().chain(to).collect(),
            };
            for part in parts {
                self.formula(part)?;
                if let Some((name, _)) =
                    part.shifted_name().filter(|(name, _)| matches!(name.symbol, Symbol::Variable(_)))
                {
                    let cause = text!("The index {} has no value here.", name.spelling.as_str());
                    let mend =
                        text!("Put it in a sum, as in sum_{}, or give it a value with “let”.", name.spelling.as_str());
                    return Err(self.source.error(name.span, cause, mend));
                }
            }
        }
        Ok(())
    }

    fn apply(&mut self, name: &mut Name, arguments: &mut Vec<Expr>, span: Span) -> Result<(), Error> {
        self.name(name, false);
        let parameters = match name.symbol {
            Symbol::Definition(i) => self.definitions[i].parameters.clone(),
            _ => Vec::new(),
        };
        let entry = |base: Expr, index: i64| {
            let subscripts = vec![Subscript::At(Expr::whole_number(index, span))];
            Form::Index(Box::new(Index { base, subscripts, style: IndexStyle::Subscript })).at(span)
        };
        match (&arguments[..], parameters.len()) {
            // `minimize f`, with f(x, y) defined elsewhere.
            ([], _) => {
                let own =
                    |parameter: &String| match parameter.split_once('_').map(|(stem, index)| (stem, index.parse())) {
                        Some((stem, Ok(index))) => entry(Expr::named(Name::new(stem, span)), index),
                        _ => Expr::named(Name::new(parameter, span)),
                    };
                *arguments = parameters.iter().map(own).collect();
            }
            // `f(x)`, with f(x1, x2) defined.
            ([point], count @ 2..) if point.name().is_some() && parameters[0].ends_with("_1") => {
                *arguments = (1..=count as i64).map(|index| entry(point.clone(), index)).collect();
            }
            _ => {}
        }
        if arguments.len() != parameters.len() || parameters.is_empty() {
            let cause = text!("{} cannot take {} arguments.", name.spelling.as_str(), arguments.len());
            return Err(self.source.error(
                span,
                cause,
                text!("Write {}({}).", name.spelling.as_str(), parameters.join(", ")),
            ));
        }
        arguments.iter_mut().try_for_each(|argument| self.formula(argument))
    }
}

/// The `12` and `2j` below a matrix are a row and a column.
fn split_row_and_column(subscripts: &mut Vec<Subscript>) {
    let [Subscript::At(only)] = &subscripts[..] else { return };
    let pair = match &only.form {
        Form::Number(value, digits) if digits.len() == 2 => {
            vec![Expr::whole_number(*value as i64 / 10, only.span), Expr::whole_number(*value as i64 % 10, only.span)]
        }
        Form::Product(factors) if factors.len() == 2 && factors[0].value.span.end >= factors[1].value.span.start => {
            factors.iter().map(|factor| factor.value.clone()).collect()
        }
        _ => return,
    };
    *subscripts = pair.into_iter().map(Subscript::At).collect();
}
