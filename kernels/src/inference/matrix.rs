//! Activations: a row for each token, as floats or as bytes.

use super::simd::{LANES, Line};

/// A matrix of floats. Each row is padded with zeros to whole vectors, so that kernels have no odd ends.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    lines: Vec<Line>,
    rows: usize,
    columns: usize,
    /// Lines in a row.
    stride: usize,
}

impl Matrix {
    /// A copy of row-major `values`.
    ///
    /// # Panics
    /// If `columns` is 0 or does not divide the number of values.
    pub fn new(values: &[f32], columns: usize) -> Self {
        let mut matrix = Self::default();
        matrix.reshape(values.len() / columns, columns);
        for (row, values) in values.chunks(columns).enumerate() {
            matrix.row_mut(row).copy_from_slice(values);
        }
        matrix
    }

    /// Changes the shape, keeping the allocation. The values are left over from earlier use.
    pub fn reshape(&mut self, rows: usize, columns: usize) {
        let stride = columns.div_ceil(LANES);
        (self.rows, self.columns, self.stride) = (rows, columns, stride);
        if self.lines.len() < rows * stride {
            self.lines.resize(rows * stride, Line::default());
        }
        if !columns.is_multiple_of(LANES) {
            (0..rows).for_each(|row| self.lines_mut(row)[stride - 1] = Line::default());
        }
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// One row's values.
    #[inline]
    pub fn row(&self, row: usize) -> &[f32] {
        &bytemuck::cast_slice(self.lines(row))[..self.columns]
    }

    /// One row's values, to write.
    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [f32] {
        let columns = self.columns;
        &mut bytemuck::cast_slice_mut(self.lines_mut(row))[..columns]
    }

    /// Vectors in a row.
    #[inline(always)]
    pub(super) fn stride(&self) -> usize {
        self.stride
    }

    /// The floats of `count` rows with their padding, and the distance from one row to the next.
    #[inline(always)]
    pub(super) fn rows_from(&self, first: usize, count: usize) -> (&[f32], usize) {
        let stride = self.stride();
        (bytemuck::cast_slice(&self.lines[first * stride..][..count * stride]), stride * LANES)
    }

    #[inline(always)]
    pub(super) fn lines(&self, row: usize) -> &[Line] {
        &self.lines[row * self.stride()..][..self.stride()]
    }

    #[inline(always)]
    pub(super) fn lines_from(&mut self, first: usize, count: usize) -> &mut [Line] {
        &mut self.lines[first * self.stride..][..count * self.stride]
    }

    #[inline(always)]
    pub(super) fn lines_mut(&mut self, row: usize) -> &mut [Line] {
        let stride = self.stride();
        &mut self.lines[row * stride..][..stride]
    }
}

/// A matrix rounded to bytes, each row over its own range. Only the kernels that wrote it can read it, since some
/// instruction sets store the bytes signed.
#[derive(Clone, Debug, Default)]
pub struct Quantised {
    pub(super) bytes: Vec<[u8; LANES]>,
    pub(super) ranges: Vec<RowRange>,
    pub(super) columns: usize,
}

/// An unsigned byte `q` of a row stands for `lowest + step * q`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RowRange {
    pub(super) lowest: f32,
    pub(super) step: f32,
}

impl Quantised {
    pub(super) fn reshape(&mut self, rows: usize, columns: usize) {
        self.columns = columns;
        self.ranges.resize(rows, RowRange::default());
        let needed = rows * columns.div_ceil(LANES);
        if self.bytes.len() < needed {
            self.bytes.resize(needed, [0; LANES]);
        }
    }

    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> &[[u8; LANES]] {
        let stride = self.columns.div_ceil(LANES);
        &self.bytes[row * stride..][..stride]
    }

    #[inline(always)]
    pub(super) fn row_mut(&mut self, row: usize) -> &mut [[u8; LANES]] {
        let stride = self.columns.div_ceil(LANES);
        &mut self.bytes[row * stride..][..stride]
    }
}
