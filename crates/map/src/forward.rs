//! Macros that implement traits for a public iterator by forwarding to its `inner` field.

/// Implements the iterator traits for an exact-size wrapper, given how to turn the inner item into
/// its own. `Debug` lists the items to come, as `shown` by the entries of `inner.rest()`.
macro_rules! forward_iterator {
    (
        $name:ident<$($life:lifetime,)? $($param:ident),+>, |$inner:pat_param| -> $item:ty $map:block,
        Debug for $($debug:ident),+: |$entry:pat_param| $shown:expr
    ) => {
        impl<$($life,)? $($param),+> Iterator for $name<$($life,)? $($param),+> {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                self.inner.next().map(|$inner| $map)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.inner.size_hint()
            }

            #[inline]
            fn count(self) -> usize {
                self.len()
            }
        }

        impl<$($life,)? $($param),+> ExactSizeIterator for $name<$($life,)? $($param),+> {}

        impl<$($life,)? $($param),+> core::iter::FusedIterator for $name<$($life,)? $($param),+> {}

        impl<$($life,)? $($param),+> core::fmt::Debug for $name<$($life,)? $($param),+>
        where
            $($debug: core::fmt::Debug),+
        {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_list().entries(self.inner.rest().map(|$entry| $shown)).finish()
            }
        }
    };
}

/// Implements `Default` or `Clone` for wrappers, without the bounds that deriving would add.
macro_rules! forward_trait {
    (Default for $($name:ident<$($life:lifetime,)? $($param:ident),+>),+) => {$(
        impl<$($life,)? $($param),+> Default for $name<$($life,)? $($param),+> {
            fn default() -> Self {
                Self { inner: Default::default() }
            }
        }
    )+};
    (Clone for $($name:ident<$life:lifetime, $($param:ident),+>),+) => {$(
        impl<$life, $($param),+> Clone for $name<$life, $($param),+> {
            #[inline]
            fn clone(&self) -> Self {
                Self { inner: self.inner.clone() }
            }
        }
    )+};
}

pub(crate) use {forward_iterator, forward_trait};
