//! A value for each depth.

use crate::numeric::parallel;

/// A value for each node of a depth grid, stored once if it is the same at all.
#[derive(Clone, Debug, PartialEq)]
pub struct PerNode<T> {
    values: Vec<T>,
    /// 0 if one value serves every node, or else 1.
    stride: usize,
}

impl<T> PerNode<T> {
    /// From a value for each node, or from a single one.
    pub fn from_values(values: Vec<T>) -> Self {
        Self { stride: usize::from(values.len() > 1), values }
    }

    /// `value` of each node, or of the first alone if they are `alike`. It is worth a thread.
    pub fn new(nodes: usize, alike: bool, value: impl Fn(usize) -> T + Sync) -> Self
    where
        T: Send,
    {
        Self::from_values(parallel::map(if alike { 1 } else { nodes }, parallel::HEAVY, value))
    }

    /// Whether one value serves every node.
    pub fn is_shared(&self) -> bool {
        self.stride == 0
    }

    /// The values that are stored.
    pub fn distinct(&self) -> &[T] {
        &self.values
    }

    /// The value at one node.
    #[inline]
    pub fn at(&self, node: usize) -> &T {
        &self.values[node * self.stride]
    }
}

impl<T, E> PerNode<Result<T, E>> {
    /// The values, or the first error among them.
    pub fn transpose(self) -> Result<PerNode<T>, E> {
        self.values.into_iter().collect::<Result<_, E>>().map(PerNode::from_values)
    }
}
