//! The evidence on each variable's size, and what is decided from it.

use super::{Checker, Inferred, Pending};
use crate::formula::read::limits::{MAX_VARIABLES, too_many_at};
use crate::formula::read::resolve::{Symbols, Variable};
use crate::formula::read::shape::{Operand, Orientation, Shape, mismatch};
use crate::formula::read::spelling::is_among;
use crate::formula::read::syntax::{Expr, Symbol};
use crate::text::{Error, text};
use std::collections::BTreeSet;

/// What the check finds, and the expansion needs.
pub struct Sizes {
    pub variables: Vec<Option<Shape>>,
    /// For a variable that only stands with indices and has no other size: the entries that occur.
    pub entries: Vec<Option<BTreeSet<Vec<i64>>>>,
    /// The values of the letters that stand for sizes.
    pub letters: Vec<Option<i64>>,
    /// The arrays whose first entry is number 0.
    pub counted_from_zero: Vec<Symbol>,
}

impl Sizes {
    pub(super) fn unknown(symbols: &Symbols) -> Self {
        Self {
            variables: vec![None; symbols.variables.len()],
            entries: vec![None; symbols.variables.len()],
            letters: vec![None; symbols.sizes.len()],
            counted_from_zero: symbols.counted_from_zero.clone(),
        }
    }

    pub fn origin(&self, array: Symbol) -> i64 {
        i64::from(!self.counted_from_zero.contains(&array))
    }
}

/// How a variable is used.
#[derive(Clone, Default)]
pub struct Evidence {
    /// The indices that it has.
    pub indices: BTreeSet<Vec<i64>>,
    /// Whether it also stands with none.
    pub stands_whole: bool,
    /// Whether something is done to it that is meant for vectors.
    pub as_vector: AsVector,
    /// The shape of an array that it is added to or compared with. A scalar could be too.
    pub partner: Option<Shape>,
    /// Whether an equation ties it to that array.
    pub equated: bool,
    pub must_be_scalar: bool,
}

impl Evidence {
    pub fn declared(variable: &Variable) -> Self {
        let mut evidence = Self::default();
        evidence.indices.extend(variable.listed_entries.iter().map(|&entry| vec![entry]));
        evidence
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum AsVector {
    #[default]
    No,
    /// As in ‖x‖, which a number has too.
    Perhaps,
    /// As in sum(x), which is idle for a number.
    Likely,
    /// As in xᵀ.
    Surely,
}

impl Checker<'_> {
    pub(super) fn set_shape(&mut self, variable: usize, shape: Shape) -> Result<(), Error> {
        if shape.len() > MAX_VARIABLES {
            let span = self.symbols.variables[variable].span;
            return Err(too_many_at(self.source, span, text!("variables"), shape.len() as f64, MAX_VARIABLES));
        }
        let shape =
            if let Shape::Vector(length, _) = shape { Shape::Vector(length, Orientation::Column) } else { shape };
        self.progressed |= self.constants.sizes.variables[variable].is_none();
        self.constants.sizes.variables[variable].get_or_insert(shape);
        Ok(())
    }

    /// Notes that `pending` must have this shape. Of several variables in it, some may still be scalars.
    pub(super) fn require(&mut self, pending: &Pending, shape: Shape) -> Result<(), Error> {
        match pending.variables[..] {
            [only] if !pending.partial => self.set_shape(only, shape),
            _ => {
                self.suggest(pending, shape);
                Ok(())
            }
        }
    }

    pub(super) fn suggest(&mut self, pending: &Pending, shape: Shape) {
        for &i in &pending.variables {
            self.evidence[i].partner.get_or_insert(if pending.transposed { shape.transposed() } else { shape });
        }
    }

    pub(super) fn use_as_vector(&mut self, inferred: &Inferred, how: AsVector) {
        if let Inferred::Pending(Pending { variables, partial: false, .. }) = inferred {
            variables.iter().for_each(|&i| self.evidence[i].as_vector = self.evidence[i].as_vector.max(how));
        }
    }

    /// Applies each `x in R^n`. If n is not known and the size of x is, that gives n.
    pub(super) fn apply_declarations(&mut self) -> Result<(), Error> {
        let symbols = self.symbols;
        for (i, variable) in symbols.variables.iter().enumerate() {
            for dimensions in &variable.dimensions {
                let sizes = dimensions.iter().map(|size| self.integer(size)).collect::<Result<Vec<_>, _>>()?;
                let Some(sizes) = sizes.into_iter().collect::<Option<Vec<i64>>>() else {
                    self.size_letters_of(i, dimensions);
                    continue;
                };
                let span = dimensions.iter().map(|size| size.span).reduce(|a, b| a.to(b)).unwrap_or(variable.span);
                let shape = match sizes[..] {
                    [] => continue,
                    // In `x^2 + y^2` with x ∈ ℝ², x is also the name of the point.
                    [size] if !symbols.has_vectors && size == symbols.variables.len() as i64 => continue,
                    [size] if size > 0 => Shape::Vector(size.try_into().unwrap_or(usize::MAX), Orientation::Column),
                    [rows, columns] if rows > 0 && columns > 0 => {
                        Shape::matrix(rows.try_into().unwrap_or(usize::MAX), columns.try_into().unwrap_or(usize::MAX))
                    }
                    _ => {
                        return Err(self.source.error(
                            span,
                            text!("This is no size of a vector or matrix."),
                            text!("Write “x in R^3”."),
                        ));
                    }
                };
                match self.constants.sizes.variables[i] {
                    Some(known) if known.len() != shape.len() => {
                        let (used, declared) = (Operand { shape: known, span: variable.span }, Operand { shape, span });
                        return Err(mismatch(self.source, used, declared, text!("Give both the same size.")));
                    }
                    _ => self.set_shape(i, shape)?,
                }
            }
        }
        // A letter that was not needed here is no fault.
        self.open = None;
        Ok(())
    }

    fn size_letters_of(&mut self, variable: usize, dimensions: &[Expr]) {
        match self.constants.sizes.variables[variable] {
            Some(shape) => {
                dimensions
                    .iter()
                    .enumerate()
                    .for_each(|(axis, size)| self.solve_for_letter(size, shape.extent(axis) as i64));
            }
            None if self.symbols.has_vectors => {
                self.evidence[variable].as_vector = self.evidence[variable].as_vector.max(AsVector::Likely)
            }
            None => {}
        }
    }

    /// If `formula` is a size letter that is not known yet, perhaps shifted, gives it the value that makes it `value`.
    pub(super) fn solve_for_letter(&mut self, formula: &Expr, value: i64) {
        if let Some((name, offset)) = formula.shifted_name()
            && let Symbol::Size(i) = name.symbol
            && self.constants.sizes.letters[i].is_none()
        {
            (self.constants.sizes.letters[i], self.progressed) = (Some(value - offset), true);
        }
    }

    /// Sizes the variables that the next best kind of evidence can, and says whether there were any.
    pub(super) fn settle(&mut self) -> Result<bool, Error> {
        let unsized_ones: Vec<usize> =
            (0..self.evidence.len()).filter(|&i| self.constants.sizes.variables[i].is_none()).collect();
        for &i in &unsized_ones {
            // `x in R` makes x one number, unless it has indices.
            let is_real = self.symbols.variables[i].dimensions.iter().any(Vec::is_empty);
            self.evidence[i].must_be_scalar |= is_real && self.evidence[i].indices.is_empty();
            if let Some(shape) = self.evidence[i].partner.filter(|_| self.takes_partners_shape(i)) {
                self.set_shape(i, shape)?;
            }
        }
        if self.progressed {
            return Ok(true);
        }
        for &i in &unsized_ones {
            if !self.evidence[i].indices.is_empty() {
                self.size_by_indices(i)?;
            }
        }
        // What is left are numbers, beginning with those that look least like vectors.
        for how in [AsVector::No, AsVector::Perhaps] {
            if self.progressed {
                return Ok(true);
            }
            for &i in &unsized_ones {
                let Evidence { as_vector, must_be_scalar, partner, .. } = self.evidence[i];
                if as_vector == how || (as_vector == AsVector::Likely && must_be_scalar) {
                    self.set_shape(i, Shape::Scalar)?;
                    if let Some(shape) = partner.filter(|_| !must_be_scalar) {
                        let name = self.symbols.variables[i].spelling.as_str();
                        self.source.note(text!(
                            "{} is read as one number. For a vector, add “{} in R^{}”.",
                            name,
                            name,
                            shape.len()
                        ));
                    }
                }
            }
        }
        match unsized_ones.first() {
            Some(&i) if !self.progressed => Err(self.ask_for_size(i)),
            _ => Ok(self.progressed),
        }
    }

    /// Whether a variable that is added to an array, or compared with one, is an array too. The b of `Xw + b` is not.
    fn takes_partners_shape(&self, variable: usize) -> bool {
        let evidence = &self.evidence[variable];
        !evidence.must_be_scalar
            && (evidence.as_vector != AsVector::No
                || evidence.equated
                || !evidence.indices.is_empty()
                || self.evidence.len() == 1
                || self.has_vector_name(variable))
    }

    pub(super) fn has_vector_name(&self, variable: usize) -> bool {
        is_among(&self.symbols.variables[variable].spelling, "x y z w")
    }

    fn size_by_indices(&mut self, variable: usize) -> Result<(), Error> {
        let (evidence, declared) = (&self.evidence[variable], &self.symbols.variables[variable]);
        let origin = self.constants.sizes.origin(Symbol::Variable(variable));
        let extent = |axis: usize| {
            let greatest = evidence.indices.iter().filter_map(|index| index.get(axis)).max()?;
            Some(usize::try_from(greatest - origin + 1).unwrap_or(usize::MAX))
        };
        let shape = match [extent(0), extent(1)] {
            [Some(rows), Some(columns)] => Shape::Matrix(rows, columns),
            [length, _] => Shape::Vector(length.unwrap_or(1), Orientation::Column),
        };
        if evidence.indices.iter().any(|index| index.len() != 1 + usize::from(shape.is_matrix())) {
            let cause = text!("{} stands both with one index and with two.", declared.spelling.as_str());
            return Err(self.source.error(declared.span, cause, text!("Use one style throughout.")));
        }
        if !evidence.stands_whole {
            self.constants.sizes.variables[variable] = Some(shape);
            (self.constants.sizes.entries[variable], self.progressed) = (Some(BTreeSet::new()), true);
            return Ok(());
        }
        if shape.len() == 1 && evidence.as_vector == AsVector::Surely {
            return Err(self.ask_for_size(variable));
        }
        // In `x2 + x` a power has lost its place, and in `x - x0` a definition is missing.
        let lacks_first =
            evidence.indices.first().is_some_and(|first| first[0] > 1) && evidence.as_vector == AsVector::No;
        if shape.len() == 1 || lacks_first || evidence.must_be_scalar {
            let cause = text!("{} stands both alone and with an index.", declared.spelling.as_str());
            let mend = text!("Write ^ for a power and * for a product, or give every one an index.");
            return Err(self.source.error(declared.span, cause, mend));
        }
        self.set_shape(variable, shape)
    }

    fn ask_for_size(&self, variable: usize) -> Error {
        let declared = &self.symbols.variables[variable];
        if !self.evidence[variable].stands_whole
            && let Some(letter) = self.unknown_letter()
        {
            return letter;
        }
        let name = declared.spelling.as_str();
        let line = format!("{name} {} R^2", self.source.keyword("in", "em"));
        let cause = text!("{} is used as a vector, but nothing gives its size.", name);
        let mend = text!("Add a line such as “{}”, or give it a value with “let”.", line.as_str());
        self.source
            .error(declared.span, cause, mend)
            .with_fix(text!("Give {} two entries", name), self.source.with_line(&line))
    }

    fn unknown_letter(&self) -> Option<Error> {
        let (letter, _) =
            self.symbols.sizes.iter().zip(&self.constants.sizes.letters).find(|(_, value)| value.is_none())?;
        let (name, line) =
            (letter.spelling.as_str(), format!("{} {} = 3", self.source.keyword("let", "seja"), letter.spelling));
        let refusal = self.source.error(
            letter.span,
            text!("“{}” is never given a value.", name),
            text!("Add a line such as “{}”.", line.as_str()),
        );
        Some(refusal.with_fix(text!("Make “{}” a slider", name), self.source.with_line(&line)))
    }

    pub(super) fn finish(mut self) -> Result<Sizes, Error> {
        if let Some(span) = self.open {
            return Err(self.unknown_letter().unwrap_or_else(|| self.unclear_size(span)));
        }
        for (entries, evidence) in self.constants.sizes.entries.iter_mut().zip(self.evidence) {
            *entries = entries.take().filter(|_| !evidence.stands_whole).map(|_| evidence.indices);
        }
        Ok(self.constants.sizes)
    }
}
