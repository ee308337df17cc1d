//! What version 0.1 released. Programs rely on all of it, so these tests may grow but never change.

mod flags;
mod keys;
mod library;
