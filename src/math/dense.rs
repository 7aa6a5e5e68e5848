//! Small dense matrices, stored by rows. They work in the caller's memory, because they run in inner loops.

use super::twin::Real;
use super::vector::dot;

/// Replaces the lower triangle of a symmetric matrix of order `n` by its Cholesky factor, with reciprocals on
/// the diagonal. False if the matrix is not positive definite.
pub(crate) fn cholesky(matrix: &mut [f64], n: usize) -> bool {
    for j in 0..n {
        let (above, below) = matrix[..n * n].split_at_mut((j + 1) * n);
        let row = &mut above[j * n..];
        let pivot = row[j] - dot(&row[..j], &row[..j]);
        if pivot <= 0.0 || pivot.is_nan() {
            return false;
        }
        row[j] = pivot.sqrt().recip();
        for other in below.chunks_exact_mut(n) {
            other[j] = (other[j] - dot(&other[..j], &row[..j])) * row[j];
        }
    }
    true
}

/// Solves in place with a factor from [`cholesky`].
pub(crate) fn solve_cholesky(factor: &[f64], x: &mut [f64]) {
    let n = x.len();
    for i in 0..n {
        x[i] = (x[i] - dot(&factor[i * n..][..i], &x[..i])) * factor[i * n + i];
    }
    for i in (0..n).rev() {
        let solved = x[i] * factor[i * n + i];
        x[i] = solved;
        x[..i].iter_mut().zip(&factor[i * n..]).for_each(|(x, entry)| *x -= entry * solved);
    }
}

/// Solves in place by elimination with row exchanges. A singular matrix gives entries that are not finite.
pub(crate) fn solve(matrix: &mut [f64], x: &mut [f64]) {
    let n = x.len();
    for j in 0..n {
        let size = |i: &usize| matrix[i * n + j].abs();
        let best = (j..n).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(j);
        (0..n).for_each(|k| matrix.swap(j * n + k, best * n + k));
        x.swap(j, best);
        for i in j + 1..n {
            let factor = matrix[i * n + j] / matrix[j * n + j];
            (j..n).for_each(|k| matrix[i * n + k] -= factor * matrix[j * n + k]);
            x[i] -= factor * x[j];
        }
    }
    for i in (0..n).rev() {
        x[i] = (x[i] - dot(&matrix[i * n..][i + 1..n], &x[i + 1..])) / matrix[i * n + i];
    }
}

/// Inverts a symmetric matrix of order `n` in place, and returns how many of its eigenvalues are not positive.
#[inline(always)]
pub(crate) fn invert_symmetric<T: Real>(m: &mut [T], n: usize) -> u32 {
    // The leading minors change sign once for each such eigenvalue. Cofactors need one division, not n.
    let changes = |first: T, second: T, third: T| {
        let (first, second, third) = (first.not_positive(), second.not_positive(), third.not_positive());
        (first | (first ^ second) << 8 | (second ^ third) << 16).count_ones()
    };
    match *m {
        [a, b, _, c] => {
            let determinant = a * c - b * b;
            let w = determinant.recip();
            m.copy_from_slice(&[c * w, -b * w, -b * w, a * w]);
            changes(a, determinant, determinant)
        }
        [a, b, c, _, d, e, _, _, f] => {
            let (xx, xy, xz) = (d * f - e * e, c * e - b * f, b * e - c * d);
            let (yy, yz, zz) = (a * f - c * c, b * c - a * e, a * d - b * b);
            let determinant = a * xx + b * xy + c * xz;
            let w = determinant.recip();
            m.copy_from_slice(&[xx * w, xy * w, xz * w, xy * w, yy * w, yz * w, xz * w, yz * w, zz * w]);
            changes(a, zz, determinant)
        }
        _ => gauss_jordan(m, n),
    }
}

/// Inverts in place without row exchanges, and counts the pivots that are not positive.
pub(crate) fn gauss_jordan<T: Real>(m: &mut [T], n: usize) -> u32 {
    let mut not_positive = 0;
    for j in 0..n {
        let (above, rest) = m.split_at_mut(j * n);
        let (row, below) = rest.split_at_mut(n);
        not_positive += row[j].not_positive().count_ones();
        let w = std::mem::replace(&mut row[j], T::from(1.0)).recip();
        row.iter_mut().for_each(|x| *x = *x * w);
        for other in above.chunks_exact_mut(n).chain(below.chunks_exact_mut(n)) {
            let factor = std::mem::replace(&mut other[j], T::from(0.0));
            other.iter_mut().zip(&*row).for_each(|(x, &y)| *x = *x - factor * y);
        }
    }
    not_positive
}
