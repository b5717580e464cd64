//! Finds what each name stands for, and writes that into the syntax tree.
//!
//! The nearest meaning wins: an index or parameter, then a definition or declared variable, then one of the usual
//! letters, π or e, then a name that differs only in case. Any other name is a variable, if the text allows that.

mod order;
mod scopes;
mod survey;
mod unknown;

use super::source::{Source, Span};
use super::spelling::{canonical, caseless, is_among, is_letter, is_usual_product, is_xyz, stem, usual_position};
use super::syntax::{Declaration, DeclarationKind, Definition, Expr, Name, Problem, Symbol};
use crate::text::{Error, text};
use std::collections::HashMap;
use survey::Survey;

/// The symbol table.
#[derive(Default)]
pub struct Symbols {
    pub variables: Vec<Variable>,
    pub sizes: Vec<Name>,
    /// How many indices and parameters there are.
    pub locals: usize,
    /// The definitions, each after those that it uses.
    pub definition_order: Vec<usize>,
    /// The variables in the order in which a point lists them. One that was declared entry by entry recurs.
    pub order: Vec<Listed>,
    /// Arrays that Python's square brackets index from 0.
    pub counted_from_zero: Vec<Symbol>,
    /// Whether the text has any notation of vectors.
    pub has_vectors: bool,
    /// Whether a letter was taken for a variable with no declaration, beyond the usual seven.
    pub has_own_letters: bool,
}

/// A variable: a number, a vector or a matrix. Its identity is its place in the table, and not its spelling.
pub struct Variable {
    pub spelling: String,
    /// Where it first stands.
    pub span: Span,
    /// The sizes that declarations give it.
    pub dimensions: Vec<Vec<Expr>>,
    /// The entries that declarations name, as `variables x1, x2` does.
    pub listed_entries: Vec<i64>,
    /// Entries that are constants, as x₀ is after `let x0 = 5`, each with its definition.
    pub constant_entries: Vec<(i64, usize)>,
    declared: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Listed {
    pub variable: usize,
    pub entry: Option<i64>,
}

struct Resolver<'a> {
    source: &'a Source,
    survey: Survey,
    symbols: Symbols,
    /// Each definition's canonical name, and its parameters.
    definitions: Vec<Signature>,
    by_name: HashMap<String, usize>,
    declared: Vec<Name>,
    /// The indices and parameters in scope, innermost last.
    scope: Vec<scopes::Local>,
}

struct Signature {
    name: String,
    parameters: Vec<String>,
    subscripted: bool,
}

pub fn resolve(source: &Source, problem: &mut Problem) -> Result<Symbols, Error> {
    let survey = Survey::of(source, problem)?;
    survey.gather_numbered_definitions(problem);
    let signature = |definition: &Definition| Signature {
        name: canonical(&definition.name.spelling),
        parameters: definition.parameters.iter().map(|name| name.spelling.clone()).collect(),
        subscripted: definition.subscripted,
    };
    let definitions: Vec<Signature> = problem.definitions.iter().map(signature).collect();
    let by_name: HashMap<String, usize> =
        definitions.iter().enumerate().map(|(i, known)| (known.name.clone(), i)).collect();
    let is_declared = |Declaration { name, kind, .. }: &&Declaration| match kind {
        DeclarationKind::Listed => true,
        _ => {
            usual_position(&name.spelling).is_none()
                && survey.uses(&name.spelling)
                && !by_name.contains_key(&canonical(&name.spelling))
        }
    };
    let declared =
        problem.declarations.iter().filter(is_declared).map(|declaration| declaration.name.clone()).collect();
    let symbols = Symbols { has_vectors: survey.has_vectors, ..Symbols::default() };
    let mut resolver = Resolver { source, survey, symbols, definitions, by_name, declared, scope: Vec::new() };

    for formula in &mut problem.formulas {
        resolver.formula(formula)?;
    }
    for constraint in &mut problem.constraints {
        resolver.constraint(constraint)?;
    }
    for definition in &mut problem.definitions {
        resolver.definition(definition)?;
    }
    resolver.declare(&mut problem.declarations)?;
    resolver.refuse_unknown_names(problem)?;
    resolver.order_variables(problem);
    resolver.symbols.definition_order = order::of_definitions(source, &problem.definitions)?;
    Ok(resolver.symbols)
}

impl Resolver<'_> {
    /// Gives a name its symbol. With an index after it, even e is a name of the text's own.
    fn name(&mut self, name: &mut Name, is_indexed: bool) {
        let (exact, loose) = (canonical(&name.spelling), caseless(&name.spelling));
        let declared = |same: &dyn Fn(&str) -> bool| self.declared.iter().find(|known| same(&known.spelling)).cloned();
        let defined_loosely = self.definitions.iter().position(|known| known.name.to_lowercase() == loose);
        let is_constant = !is_indexed && is_among(&loose, "π e") && !self.survey.is_variable_e(&exact);
        name.symbol = if let Some(local) = self.scope.iter().rev().find(|local| local.name == exact) {
            Symbol::Local(local.slot)
        } else if let Some(&definition) = self.by_name.get(&exact) {
            Symbol::Definition(definition)
        } else if let Some(known) = declared(&|known| canonical(known) == exact) {
            self.variable(&known, name.span, true)
        } else if self.survey.sizes.contains(&exact) {
            let sizes = &mut self.symbols.sizes;
            Symbol::Size(sizes.iter().position(|size| canonical(&size.spelling) == exact).unwrap_or_else(|| {
                sizes.push(name.clone());
                sizes.len() - 1
            }))
        } else if is_constant {
            if loose == "e" { Symbol::E } else { Symbol::Pi }
        } else if let Some(definition) =
            defined_loosely.filter(|_| usual_position(&exact).is_none() || self.survey.names_rows(&exact))
        {
            if !is_indexed {
                self.note_one_name(&name.spelling, &self.definitions[definition].name);
            }
            Symbol::Definition(definition)
        } else if let Some(known) = declared(&|known| caseless(known) == loose) {
            self.variable(&known, name.span, true)
        } else {
            self.variable(name, name.span, false)
        };
    }

    fn note_one_name(&self, spelling: &str, other: &str) {
        if canonical(spelling) != canonical(other) && usual_position(spelling).is_none() {
            self.source.note(text!(
                "“{}” is read as “{}”. To keep the two apart, define or declare both.",
                spelling,
                other
            ));
        }
    }

    fn variable(&mut self, name: &Name, span: Span, declared: bool) -> Symbol {
        let spelling = if declared { canonical } else { caseless };
        let is_same =
            |known: &Variable| known.declared == declared && spelling(&known.spelling) == spelling(&name.spelling);
        if let Some(i) = self.symbols.variables.iter().position(is_same) {
            self.note_one_name(&name.spelling, &self.symbols.variables[i].spelling);
            let known = &mut self.symbols.variables[i];
            if span.start < known.span.start {
                known.span = span;
            }
            return Symbol::Variable(i);
        }
        let own = format!("{}_", canonical(&name.spelling));
        let entry = |(i, known): (usize, &Signature)| Some((known.name.strip_prefix(&own)?.parse().ok()?, i));
        let constant_entries = self.definitions.iter().enumerate().filter_map(entry).collect();
        let spelling = name.spelling.clone();
        self.symbols.variables.push(Variable {
            spelling,
            span,
            dimensions: Vec::new(),
            listed_entries: Vec::new(),
            constant_entries,
            declared,
        });
        Symbol::Variable(self.symbols.variables.len() - 1)
    }

    /// Whether every variable is one of x, y, z, u, v, w and t.
    fn has_only_usual_letters(&self) -> bool {
        self.symbols.variables.iter().all(|variable| usual_position(&variable.spelling).is_some())
    }

    fn declare(&mut self, declarations: &mut [Declaration]) -> Result<(), Error> {
        let only_usual = self.has_only_usual_letters();
        for Declaration { name, entry, dimensions, kind } in declarations {
            let is_defined = self.by_name.contains_key(&canonical(&name.spelling));
            if is_defined && *kind == DeclarationKind::Listed {
                let cause = text!("This name already has a meaning.");
                return Err(self.source.error(name.span, cause, text!("Choose another name.")));
            }
            // In `f(x, y) = y`, x is a variable too.
            let is_idle =
                *kind == DeclarationKind::DirectionRule && only_usual && usual_position(&name.spelling).is_some();
            if is_defined || !(*kind == DeclarationKind::Listed || is_idle || self.survey.uses(&name.spelling)) {
                continue;
            }
            self.name(name, true);
            let Symbol::Variable(i) = name.symbol else { continue };
            self.symbols.variables[i].listed_entries.extend(entry.filter(|_| *kind != DeclarationKind::UnderGoal));
            let Some(dimensions) = dimensions else { continue };
            dimensions.iter_mut().try_for_each(|size| self.formula(size))?;
            self.symbols.variables[i].dimensions.push(dimensions.clone());
        }
        Ok(())
    }

    /// The declarations that say which the variables are, and in what order.
    fn lists<'a>(&self, problem: &'a Problem) -> impl Iterator<Item = &'a Declaration> + use<'a> {
        let only_usual = self.has_only_usual_letters();
        problem.declarations.iter().filter(move |declaration| match declaration.kind {
            DeclarationKind::Listed => true,
            DeclarationKind::UnderGoal => !only_usual && declaration.name.symbol != Symbol::Unresolved,
            _ => false,
        })
    }

    fn has_xyz(&self) -> bool {
        self.symbols.variables.iter().any(|variable| is_xyz(&variable.spelling))
    }

    fn refuse_unknown_names(&mut self, problem: &Problem) -> Result<(), Error> {
        let variables = &self.symbols.variables;
        let is_own = |variable: &&Variable| !variable.declared && usual_position(&variable.spelling).is_none();
        let allows_letters = !self.has_xyz() && self.lists(problem).next().is_none();
        let is_unknown = |variable: &&Variable| {
            !allows_letters || !is_letter(stem(&variable.spelling)) || self.survey.is_only_called(&variable.spelling)
        };
        let mut unknown: Vec<&Variable> = variables.iter().filter(is_own).filter(is_unknown).collect();
        unknown.sort_by_cached_key(|variable| variable.span.start);
        if !unknown.is_empty() {
            let mut all: Vec<&Variable> = variables.iter().collect();
            all.sort_by_cached_key(|variable| {
                (usual_position(&variable.spelling).unwrap_or(usize::MAX), variable.span.start)
            });
            return Err(unknown::refusal(self.source, &unknown, &all));
        }
        // In `minimize xy = 4`, the heading is a product of variables.
        let is_equation = |name: &&Name| match is_usual_product(&name.spelling) {
            true => variables.is_empty() || self.survey.is_spelled(&name.spelling[..1]),
            false => variables.iter().any(|variable| variable.spelling == name.spelling),
        };
        if let Some(name) = problem.objective_name.as_ref().filter(is_equation) {
            let cause = text!("An objective is a formula, and this makes it an equation.");
            return Err(self.source.error(
                name.span,
                cause,
                text!("Drop the “=”, or put the equation after “subject to”."),
            ));
        }
        self.symbols.has_own_letters = self.lists(problem).next().is_none() && !self.has_only_usual_letters();
        Ok(())
    }

    /// Declared variables come first. The others are in the usual order beside x, y or z, and else as they appear.
    fn order_variables(&mut self, problem: &Problem) {
        let listed = self.lists(problem).filter_map(|Declaration { name, entry, .. }| match name.symbol {
            Symbol::Variable(variable) => Some(Listed { variable, entry: *entry }),
            _ => None,
        });
        let mut order: Vec<Listed> = listed.collect();
        let (only_usual, has_xyz, is_listed) = (self.has_only_usual_letters(), self.has_xyz(), !order.is_empty());
        let variables = &mut self.symbols.variables;
        if only_usual && !is_listed {
            variables.iter_mut().for_each(|variable| variable.spelling.make_ascii_lowercase());
        }
        let mut others: Vec<usize> = (0..variables.len()).collect();
        others.sort_by_cached_key(|&i| {
            let position = usual_position(&variables[i].spelling).filter(|_| only_usual || has_xyz);
            (position.unwrap_or(usize::MAX), variables[i].span.start)
        });
        order.extend(others.into_iter().map(|variable| Listed { variable, entry: None }));
        self.symbols.order = order;
    }
}
