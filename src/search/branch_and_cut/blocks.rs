//! Separation for a block-structured program, with the blocks side by side on the workers.

use super::{Cuts, Separator};
use crate::base::Workers;

/// Separation for a program that is made of several models, such as one for each scenario or period.
pub struct Blocks<S> {
    /// Each model's separator and first column.
    pub parts: Vec<(S, usize)>,
    pub workers: Workers,
}

impl<S: Separator + Send> Separator for Blocks<S> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        let found = self.workers.map(self.parts.iter_mut().collect(), |(separator, start)| {
            let mut own = Cuts::default();
            separator.separate(&point[*start..], &mut own);
            (own, *start)
        });
        found.into_iter().for_each(|(own, start)| cuts.absorb(own, start));
    }
}
