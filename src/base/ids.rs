//! Distinct index types, so that a node is never passed for an edge.

use std::ops::{Index, IndexMut};

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
        pub struct $name(pub(crate) u32);

        impl $name {
            pub(crate) const NONE: Self = Self(u32::MAX);

            #[inline]
            pub(crate) fn new(index: usize) -> Self {
                super::costly_assert!(index < u32::MAX as usize);
                Self(index as u32)
            }

            /// The position in the order of insertion, from 0.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        index_type!(@index $name, Vec<T>);
        index_type!(@index $name, [T]);
    };
    (@index $name:ident, $container:ty) => {
        impl<T> Index<$name> for $container {
            type Output = T;
            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.0 as usize]
            }
        }

        impl<T> IndexMut<$name> for $container {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.0 as usize]
            }
        }
    };
}

index_type! {
    /// A node of a [`Network`](crate::Network). It indexes slices and vectors.
    NodeId
}
index_type! {
    /// An edge of a [`Network`](crate::Network). It indexes slices and vectors.
    EdgeId
}
