//! Shapes, and the shape that each operation gives. Checking and expanding both follow these rules.

use super::builtins::{ArrayFunction, Reduction};
use super::source::{Source, Span};
use super::syntax::{Expr, Form, Operator};
use crate::text::{Error, Text, text};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Scalar,
    Vector(usize, Orientation),
    /// Rows and columns. Its entries are kept row by row.
    Matrix(usize, usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Orientation {
    Column,
    Row,
    /// That of a literal of one row, which is whichever its use needs.
    Free,
}

impl Shape {
    /// One entry is a scalar.
    pub fn vector(length: usize, orientation: Orientation) -> Self {
        if length == 1 { Self::Scalar } else { Self::Vector(length, orientation) }
    }

    /// One row or one column is a vector.
    pub fn matrix(rows: usize, columns: usize) -> Self {
        match (rows, columns) {
            (_, 1) => Self::vector(rows, Orientation::Column),
            (1, _) => Self::Vector(columns, Orientation::Row),
            _ => Self::Matrix(rows, columns),
        }
    }

    /// Its rows and columns, as they stand on the page.
    pub fn block(self) -> [usize; 2] {
        match self {
            Self::Scalar => [1, 1],
            Self::Vector(length, Orientation::Column) => [length, 1],
            Self::Vector(length, _) => [1, length],
            Self::Matrix(rows, columns) => [rows, columns],
        }
    }

    pub fn len(self) -> usize {
        self.block()[0].saturating_mul(self.block()[1])
    }

    /// How many values its first or second index takes.
    pub fn extent(self, axis: usize) -> usize {
        match (self, axis) {
            (Self::Matrix(..), _) => self.block()[axis.min(1)],
            (_, 0) => self.len(),
            _ => 1,
        }
    }

    pub fn is_matrix(self) -> bool {
        matches!(self, Self::Matrix(..))
    }

    pub fn transposed(self) -> Self {
        match self {
            Self::Scalar => self,
            Self::Vector(length, Orientation::Row) => Self::Vector(length, Orientation::Column),
            Self::Vector(length, _) => Self::Vector(length, Orientation::Row),
            Self::Matrix(rows, columns) => Self::Matrix(columns, rows),
        }
    }

    pub fn describe(self) -> Text {
        match self {
            Self::Scalar => text!("a single number"),
            Self::Vector(length, _) => text!("a vector of {} entries", length),
            Self::Matrix(rows, columns) => text!("a {} × {} matrix", rows, columns),
        }
    }
}

/// A part of a formula, with its shape.
#[derive(Clone, Copy)]
pub struct Operand {
    pub shape: Shape,
    pub span: Span,
}

pub fn mismatch(source: &Source, left: Operand, right: Operand, mend: Text) -> Error {
    let [first, second] = [left, right].map(|operand| source.excerpt(operand.span));
    let cause = text!(
        "The sizes do not match: “{}” is {}, and “{}” is {}.",
        first,
        left.shape.describe(),
        second,
        right.shape.describe()
    );
    source.error(left.span.to(right.span), cause, mend)
}

/// The refusal of an operand where only `wanted` will do.
pub fn unfit(source: &Source, operand: Operand, wanted: Text, mend: Text) -> Error {
    source.error(operand.span, text!("This is {}, and it must be {}.", operand.shape.describe(), wanted), mend)
}

/// The shape of an operation on pairs of entries. A scalar stands for every entry.
pub fn broadcast(source: &Source, left: Operand, right: Operand) -> Result<Shape, Error> {
    match (left.shape, right.shape) {
        (Shape::Scalar, shape) | (shape, Shape::Scalar) => Ok(shape),
        (Shape::Vector(m, Orientation::Free), shape @ Shape::Vector(n, _))
        | (shape @ Shape::Vector(m, _), Shape::Vector(n, _))
            if m == n =>
        {
            Ok(shape)
        }
        (first, second) if first == second => Ok(first),
        _ => Err(mismatch(source, left, right, text!("Give both the same size."))),
    }
}

pub enum Multiplication {
    Entrywise,
    /// Of a `rows` × `inner` and an `inner` × `columns` matrix.
    Matrix {
        rows: usize,
        inner: usize,
        columns: usize,
    },
}

pub fn multiply(
    source: &Source,
    left: Operand,
    operator: Operator,
    right: Operand,
) -> Result<(Multiplication, Shape), Error> {
    use Orientation::{Column, Free, Row};
    let entrywise = || Ok((Multiplication::Entrywise, broadcast(source, left, right)?));
    let product = |rows, [inner, other]: [usize; 2], columns| match inner == other {
        true => Ok((Multiplication::Matrix { rows, inner, columns }, Shape::matrix(rows, columns))),
        false => Err(mismatch(
            source,
            left,
            right,
            text!("In a product, the columns of the first must be as many as the rows of the second."),
        )),
    };
    let is_explicit = matches!(operator, Operator::Dot | Operator::MatrixTimes);
    match (left.shape, right.shape) {
        (_, Shape::Matrix(..)) if operator == Operator::Over && !is_dotted(source, left.span, right.span) => {
            Err(unfit(
                source,
                right,
                text!("a number or a vector"),
                text!("Write inv(A) for an inverse, or ./ to divide the entries."),
            ))
        }
        (Shape::Scalar, _) | (_, Shape::Scalar) => entrywise(),
        _ if matches!(operator, Operator::Entrywise | Operator::Over) => entrywise(),
        (Shape::Vector(m, Column), Shape::Vector(n, Row)) if operator != Operator::Dot => product(m, [1, 1], n),
        (Shape::Vector(_, Column | Free), Shape::Vector(..)) if operator == Operator::ArrayTimes => entrywise(),
        (Shape::Vector(_, Column), Shape::Vector(_, Column)) if !is_explicit => {
            let cause =
                text!("Both of these are columns, so their product may be an inner product or go entry by entry.");
            let gap = Span { start: left.span.end, end: right.span.start };
            Err(source
                .error(left.span.to(right.span), cause, text!("Write c'x for the first, or c .* x for the second."))
                .with_fix(text!("Take the inner product"), source.replaced(gap, " · "))
                .with_fix(text!("Multiply the entries"), source.replaced(gap, " .* ")))
        }
        (Shape::Vector(m, orientation), Shape::Vector(n, _)) => {
            if orientation != Row
                && !is_explicit
                && source.text(Span { start: left.span.end, end: right.span.start }).contains('*')
            {
                source.note(text!(
                    "“{}” is read as an inner product. To multiply the entries, write .* instead.",
                    source.excerpt(left.span.to(right.span))
                ));
            }
            product(1, [m, n], 1)
        }
        (Shape::Matrix(..), Shape::Matrix(..)) if operator == Operator::ArrayTimes && source.is_python() => entrywise(),
        (Shape::Matrix(rows, inner), Shape::Matrix(other, columns)) => product(rows, [inner, other], columns),
        (Shape::Matrix(rows, inner), Shape::Vector(other, _)) => product(rows, [inner, other], 1),
        (Shape::Vector(inner, _), Shape::Matrix(other, columns)) => product(1, [inner, other], columns),
    }
}

/// Whether the sign between two operands is one that acts on entries: `./`, `.^` or Python's `**` and `/`.
fn is_dotted(source: &Source, left: Span, right: Span) -> bool {
    source.is_python() || source.text(Span { start: left.end, end: right.start }).contains('.')
}

pub enum Exponentiation {
    Entrywise,
    Transpose,
    Inverse,
}

/// What `base^exponent` is. Above a vector, T transposes even if the text has a number of that name.
pub fn exponentiate(source: &Source, base: Operand, exponent: &Expr) -> Result<Exponentiation, Error> {
    let is_minus_one = matches!(&exponent.form, Form::Negative(inner) if inner.number() == Some(1.0));
    match base.shape {
        Shape::Scalar => Ok(Exponentiation::Entrywise),
        _ if exponent.is_spelled("T") => Ok(Exponentiation::Transpose),
        Shape::Matrix(..) if is_dotted(source, base.span, exponent.span) => Ok(Exponentiation::Entrywise),
        Shape::Matrix(..) if is_minus_one => Ok(Exponentiation::Inverse),
        Shape::Matrix(..) => {
            let cause = text!("A power of a matrix may be a product of matrices, or go entry by entry.");
            Err(source.error(
                base.span.to(exponent.span),
                cause,
                text!("Write A*A for the first, or A.^2 for the second."),
            ))
        }
        Shape::Vector(..) => Ok(Exponentiation::Entrywise),
    }
}

/// The shape that is left when the entries are combined: all of them, or along the axis 1 or 2.
pub fn reduce(shape: Shape, axis: Option<usize>) -> Shape {
    match (shape, axis) {
        (Shape::Matrix(_, columns), Some(1)) => Shape::Vector(columns, Orientation::Row),
        (Shape::Matrix(rows, _), Some(_)) => Shape::Vector(rows, Orientation::Column),
        _ => Shape::Scalar,
    }
}

/// The axis of `sum(X, 2)`.
pub fn axis(reduction: Reduction, arguments: &[Expr]) -> Option<usize> {
    arguments.get(1).and_then(Expr::number).filter(|_| !reduction.takes_several()).map(|axis| axis as usize)
}

/// The shape of a function that rearranges one array. Those that make an array from sizes are not among them.
pub fn rearrange(source: &Source, function: ArrayFunction, operand: Operand) -> Result<Shape, Error> {
    use ArrayFunction as F;
    match (function, operand.shape) {
        (F::Length, Shape::Matrix(..)) if source.is_python() => Ok(Shape::Scalar),
        (F::Length, Shape::Scalar | Shape::Vector(..)) | (F::Trace, Shape::Scalar) => Ok(Shape::Scalar),
        (F::Diagonal | F::Inverse | F::RunningSums, Shape::Scalar) => Ok(Shape::Scalar),
        (F::Diagonal, Shape::Vector(length, _)) => Ok(Shape::Matrix(length, length)),
        (F::Diagonal, Shape::Matrix(rows, columns)) => Ok(Shape::Vector(rows.min(columns), Orientation::Column)),
        (F::Trace, Shape::Matrix(rows, columns)) if rows == columns => Ok(Shape::Scalar),
        (F::Inverse, Shape::Matrix(rows, columns)) if rows == columns => Ok(operand.shape),
        (F::Differences, Shape::Vector(length, orientation)) => Ok(Shape::vector(length - 1, orientation)),
        (F::RunningSums, Shape::Vector(..)) | (F::TimesOnes, Shape::Vector(_, Orientation::Column)) => {
            Ok(operand.shape)
        }
        (F::OnesTimes, shape) => Ok(reduce(shape, Some(1))),
        (F::TimesOnes, shape) => Ok(reduce(shape, Some(2))),
        (F::Trace | F::Inverse, _) => Err(unfit(source, operand, text!("a square matrix"), text!("Check its size."))),
        _ => Err(unfit(source, operand, text!("a vector"), text!("Check its size."))),
    }
}

/// Numbers as a vector, or vectors as the rows of a matrix.
pub fn stack(source: &Source, members: &[Operand]) -> Result<Shape, Error> {
    if let Some(pair) = members.windows(2).find(|pair| pair[0].shape.len() != pair[1].shape.len()) {
        return Err(mismatch(source, pair[0], pair[1], text!("Give every row the same number of entries.")));
    }
    match members.first().map_or(Shape::Scalar, |first| first.shape) {
        Shape::Scalar => Ok(Shape::vector(members.len(), Orientation::Free)),
        Shape::Vector(length, _) if members.len() == 1 => Ok(Shape::Vector(length, Orientation::Free)),
        Shape::Vector(length, _) => Ok(Shape::Matrix(members.len(), length)),
        Shape::Matrix(..) => {
            Err(unfit(source, members[0], text!("a number or a vector"), text!("Use several matrices.")))
        }
    }
}

pub enum Assembly {
    /// The entries of each part follow those of the part before.
    InOrder,
    /// The parts stand side by side and one above another, as blocks.
    Blocks,
}

/// How the parts of a literal fit together. Python lists rows, and MATLAB sets blocks side by side.
pub fn assemble(source: &Source, typed: &[Vec<Expr>], rows: &[Vec<Operand>]) -> Result<(Assembly, Shape), Error> {
    let parts = || rows.iter().flatten();
    let is_nested = typed[0].iter().all(|entry| matches!(entry.form, Form::Literal(_)));
    if rows.len() == 1 && (is_nested || source.is_python() || parts().all(|part| part.shape == Shape::Scalar)) {
        return Ok((Assembly::InOrder, stack(source, &rows[0])?));
    }
    let blocks = || {
        let mut whole: Option<Operand> = None;
        for row in rows {
            if let Some(pair) = row.windows(2).find(|pair| pair[0].shape.block()[0] != pair[1].shape.block()[0]) {
                return Err(mismatch(
                    source,
                    pair[0],
                    pair[1],
                    text!("Blocks that stand side by side need the same number of rows."),
                ));
            }
            let [height, width] = [row[0].shape.block()[0], row.iter().map(|part| part.shape.block()[1]).sum()];
            let own = Operand { shape: Shape::matrix(height, width), span: row[0].span.to(row[row.len() - 1].span) };
            whole = Some(match whole {
                None => own,
                Some(above) if above.shape.block()[1] == width => Operand {
                    shape: Shape::matrix(above.shape.block()[0] + height, width),
                    span: above.span.to(own.span),
                },
                Some(above) => {
                    return Err(mismatch(source, above, own, text!("Give every row the same number of entries.")));
                }
            });
        }
        Ok(whole.map_or(Shape::Scalar, |whole| whole.shape))
    };
    let is_one_line = rows.len() == 1 || rows.iter().all(|row| row.len() == 1);
    match blocks() {
        Ok(Shape::Vector(length, Orientation::Row)) => Ok((Assembly::Blocks, Shape::Vector(length, Orientation::Free))),
        Ok(shape) => Ok((Assembly::Blocks, shape)),
        // Vectors and numbers in one line make a longer vector, whichever way each stands.
        Err(_)
            if is_one_line
                && parts().any(|part| part.shape == Shape::Scalar)
                && !parts().any(|part| part.shape.is_matrix()) =>
        {
            Ok((Assembly::InOrder, Shape::Vector(parts().map(|part| part.shape.len()).sum(), Orientation::Free)))
        }
        Err(error) => Err(error),
    }
}
