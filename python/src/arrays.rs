//! Arrays of 64-bit numbers, from and to their bytes.

use pyo3::prelude::*;
use pyo3::types::PyByteArray;

pub fn floats(bytes: &[u8]) -> Vec<f64> {
    bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect()
}

pub fn pairs(bytes: &[u8]) -> Vec<[i64; 2]> {
    bytes.as_chunks().0.as_chunks().0.iter().map(|pair: &[_; 2]| pair.map(i64::from_ne_bytes)).collect()
}

/// A `bytearray`, so that the numpy array on top of it can be written to.
pub fn from_indices(python: Python<'_>, indices: impl Iterator<Item = usize>) -> Bound<'_, PyByteArray> {
    let numbers: Vec<_> = indices.map(|index| (index as i64).to_ne_bytes()).collect();
    PyByteArray::new(python, numbers.as_flattened())
}
