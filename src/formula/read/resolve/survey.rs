//! What the whole text says about each name, gathered before any is resolved.

use crate::formula::read::builtins::{Meaning, STACK};
use crate::formula::read::source::{Source, Span};
use crate::formula::read::spelling::{canonical, caseless, is_among, is_letter, is_xyz, usual_position};
use crate::formula::read::syntax::{
    Definition, Expr, Family, Form, Index, IndexStyle, Name, Operator, Problem, Range, Subscript,
};
use crate::text::{Error, text};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// How often a name stands in each kind of place.
#[derive(Default)]
struct Usage {
    all: usize,
    indexed: usize,
    /// Before `^`, as e does in eˣ.
    raised: usize,
    /// Before a round bracket, as f does in f(x).
    called: usize,
    has_two_indices: bool,
    /// Its indices that are typed as one number.
    numbers: BTreeSet<i64>,
}

/// Names are kept in their canonical spelling.
#[derive(Default)]
pub struct Survey {
    usage: HashMap<String, Usage>,
    caseless_names: HashSet<String>,
    defined: HashSet<String>,
    /// Definitions that are typed as a vector or matrix, and whether each is a matrix.
    literals: HashMap<String, bool>,
    /// The indices of sums and families.
    bound: HashSet<String>,
    /// Letters that give a size or the end of a range, and have no definition.
    pub sizes: HashSet<String>,
    pub has_vectors: bool,
    /// The first index in square brackets, and the first in any other style.
    index_styles: [Option<Span>; 2],
}

impl Survey {
    pub fn of(source: &Source, problem: &Problem) -> Result<Self, Error> {
        let mut survey = Self::default();
        for Definition { name, value, .. } in &problem.definitions {
            survey.defined.insert(canonical(&name.spelling));
            if let Form::Literal(rows) = &value.form {
                let is_matrix = (rows.len() > 1 && rows[0].len() > 1) || matches!(rows[0][0].form, Form::Literal(_));
                survey.literals.insert(canonical(&name.spelling), is_matrix);
            }
        }
        problem.all_formulas().for_each(|formula| formula.walk(&mut |part| survey.note(source, part)));
        problem.constraints.iter().for_each(|constraint| survey.note_family(&constraint.family));
        for declaration in &problem.declarations {
            declaration.dimensions.iter().flatten().for_each(|size| survey.note_size(size));
            if declaration
                .dimensions
                .as_ref()
                .is_some_and(|sizes| sizes.len() == 2 && sizes.iter().all(|size| size.number() != Some(1.0)))
            {
                survey.usage(&declaration.name).has_two_indices = true;
            }
        }
        survey.sizes.retain(|size| !survey.bound.contains(size));
        let has_entry_zero =
            survey.usage.iter().any(|(name, usage)| !survey.defined.contains(name) && usage.numbers.contains(&0));
        if let (true, [Some(square), Some(other)]) = (has_entry_zero, survey.index_styles) {
            let cause = text!("x[0] counts from 0 and x1 from 1, so a mix of the two has two readings.");
            let later = if square.start > other.start { square } else { other };
            return Err(source.error(later, cause, text!("Use one style throughout.")));
        }
        Ok(survey)
    }

    fn usage(&mut self, name: &Name) -> &mut Usage {
        self.usage.entry(canonical(&name.spelling)).or_default()
    }

    fn note(&mut self, source: &Source, part: &Expr) {
        match &part.form {
            Form::Name(name) => {
                self.caseless_names.insert(caseless(&name.spelling));
                let usage = self.usage(name);
                usage.all += 1;
                usage.called += usize::from(source.chars.get(name.span.end) == Some(&'('));
            }
            Form::Power(base, _) => base.name().into_iter().for_each(|name| self.usage(name).raised += 1),
            Form::Index(index) => self.note_index(index, part.span),
            Form::Iterated(iterated) => self.note_family(&iterated.family),
            _ => {}
        }
        self.has_vectors |= match &part.form {
            Form::Transpose(_) | Form::Literal(_) | Form::Iterated(_) | Form::Index(_) => true,
            Form::Product(factors) => factors.iter().any(|factor| factor.operator == Operator::MatrixTimes),
            Form::Call(builtin, arguments) => match builtin.meaning {
                Meaning::Entrywise(_) => false,
                Meaning::Reduce(_) => arguments.len() == 1,
                _ => true,
            },
            _ => false,
        };
    }

    fn note_index(&mut self, index: &Index, span: Span) {
        let Some(name) = index.base.name() else { return };
        let usage = self.usage(name);
        usage.indexed += 1;
        usage.has_two_indices |= index.subscripts.len() == 2;
        if let [Subscript::At(only)] = &index.subscripts[..]
            && let Some(number) = only.number()
        {
            usage.numbers.insert(number as i64);
            if !self.defined.contains(&canonical(&name.spelling)) {
                self.index_styles[usize::from(index.style != IndexStyle::Square)].get_or_insert(span);
            }
        }
    }

    fn note_family(&mut self, family: &Family) {
        for binder in &family.binders {
            self.bound.insert(canonical(&binder.name.spelling));
            if let Range::Steps { last, .. } = &binder.range {
                self.note_size(last);
            }
        }
    }

    fn note_size(&mut self, size: &Expr) {
        let is_size = |name: &String| is_letter(name) && !is_xyz(name) && !self.defined.contains(name);
        self.sizes.extend(size.shifted_name().map(|(name, _)| canonical(&name.spelling)).filter(is_size));
    }

    /// Whether a formula has this name, in any case.
    pub fn uses(&self, name: &str) -> bool {
        self.caseless_names.contains(&caseless(name))
    }

    pub fn is_spelled(&self, name: &str) -> bool {
        self.usage.get(&canonical(name)).is_some_and(|usage| usage.all > 0)
    }

    pub fn is_bound(&self, name: &str) -> bool {
        self.bound.contains(name)
    }

    /// Whether it is the f of `f(p)`, and so a function that was never defined.
    pub fn is_only_called(&self, name: &str) -> bool {
        is_among(name, "f g h") && self.usage.get(name).is_some_and(|usage| usage.called == usage.all)
    }

    /// Whether `x_i` is a row of the data X, since x never stands alone.
    pub fn names_rows(&self, name: &str) -> bool {
        self.literals.contains_key(&name.to_uppercase())
            && self.usage.get(name).is_some_and(|usage| usage.indexed == usage.all)
    }

    /// Whether this `e` or `E` is a variable among others, as in `a + b + c + d + e`, and not Euler's number.
    pub fn is_variable_e(&self, name: &str) -> bool {
        let is_free = |name: &str| self.is_spelled(name) && !self.defined.contains(name) && !self.bound.contains(name);
        let is_own = |other: &String| {
            other != name && is_letter(other) && usual_position(other).is_none() && !is_among(other, "e π")
        };
        let has_neighbour = || match name {
            "e" => is_free("d"),
            _ => name == "E" && self.usage.keys().any(|other| is_own(other) && is_free(other)),
        };
        is_among(name, "e")
            && has_neighbour()
            && !["x", "y", "z"].into_iter().any(is_free)
            && self.usage[name].raised <= usize::from(self.usage[name].all > 1)
    }

    /// Whether the name has two indices, so that `x12` is row 1 and column 2.
    pub fn is_matrix(&self, name: &str) -> bool {
        let name = canonical(name);
        let is_table = |usage: &Usage| {
            let has_two_digits = |number: &i64| (11..100).contains(number) && number % 10 != 0;
            usage.all > usage.numbers.len()
                && usage.all > usage.indexed
                && usage.numbers.iter().all(has_two_digits)
                && [11, 12, 21].iter().all(|number| usage.numbers.contains(number))
        };
        self.usage.get(&name).is_some_and(|usage| usage.has_two_indices || is_table(usage))
            || self
                .literals
                .get(&name)
                .or_else(|| self.literals.get(&name.to_uppercase()).filter(|_| self.names_rows(&name)))
                == Some(&true)
    }

    /// Defines `a` as the list of `a_1`, `a_2`, …, if the text defines those and uses `a_i`.
    pub fn gather_numbered_definitions(&self, problem: &mut Problem) {
        let mut numbered: BTreeMap<String, BTreeMap<usize, &Name>> = BTreeMap::new();
        for Definition { name, .. } in problem.definitions.iter().filter(|definition| definition.parameters.is_empty())
        {
            if let Some((stem, Ok(number))) = name.spelling.split_once('_').map(|(stem, number)| (stem, number.parse()))
            {
                numbered.entry(canonical(stem)).or_default().insert(number, name);
            }
        }
        let is_wanted = |stem: &String, members: &BTreeMap<usize, &Name>| {
            let is_indexed =
                self.usage.get(stem).is_some_and(|usage| usage.indexed == usage.all && usage.numbers.is_empty());
            is_indexed
                && !self.defined.contains(stem)
                && members.len() > 1
                && members.keys().copied().eq(1..=members.len())
        };
        let gathered = numbered.iter().filter(|(stem, members)| is_wanted(stem, members)).map(|(stem, members)| {
            let span = members[&1].span;
            let value = Form::Call(&STACK, members.values().map(|&name| Expr::named(name.clone())).collect()).at(span);
            let (name, parameters) = (Name::new(stem, span), Vec::new());
            Definition { name, parameters, subscripted: false, value, range: None, is_literal: false, implied: true }
        });
        let gathered: Vec<Definition> = gathered.collect();
        problem.definitions.extend(gathered);
    }
}
