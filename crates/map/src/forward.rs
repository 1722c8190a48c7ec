//! Macros that implement traits for a public iterator by forwarding to its `inner` field.

/// Implements the iterator traits for an exact-size wrapper, given how to turn the inner item into
/// its own. `Debug` lists the items to come, as `shown` by the entries of `inner.rest()`.
macro_rules! forward_iterator {
    (
        $name:ident<$($life:lifetime,)? $($param:ident),+ $(; $alloc:ident)?>,
        |$inner:pat_param| -> $item:ty $map:block,
        Debug for $($debug:ident),+: |$entry:pat_param| $shown:expr
    ) => {
        impl<$($life,)? $($param),+ $(, $alloc: Allocator)?> Iterator
            for $name<$($life,)? $($param),+ $(, $alloc)?> {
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

        impl<$($life,)? $($param),+ $(, $alloc: Allocator)?> ExactSizeIterator
            for $name<$($life,)? $($param),+ $(, $alloc)?> {}

        impl<$($life,)? $($param),+ $(, $alloc: Allocator)?> core::iter::FusedIterator
            for $name<$($life,)? $($param),+ $(, $alloc)?> {}

        impl<$($life,)? $($param),+ $(, $alloc: Allocator)?> core::fmt::Debug
            for $name<$($life,)? $($param),+ $(, $alloc)?>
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
    (Clone for $($name:ident<$life:lifetime, $($param:ident),+ $(; $alloc:ident)?>),+) => {$(
        impl<$life, $($param),+ $(, $alloc: Allocator)?> Clone
            for $name<$life, $($param),+ $(, $alloc)?> {
            #[inline]
            fn clone(&self) -> Self {
                Self { inner: self.inner.clone() }
            }
        }
    )+};
}

/// Implements `ParallelIterator` for a wrapper, given how to turn the inner item into its own.
#[cfg(feature = "rayon")]
macro_rules! forward_parallel {
    ([$($generics:tt)+] $name:ty, |$inner:pat_param| -> $item:ty $map:block) => {
        impl<$($generics)+> ParallelIterator for $name {
            type Item = $item;

            fn drive_unindexed<C>(self, consumer: C) -> C::Result
            where
                C: rayon::iter::plumbing::UnindexedConsumer<$item>,
            {
                self.inner.map(|$inner| $map).drive_unindexed(consumer)
            }
        }
    };
}

/// Implements a `Debug` that shows only a type's name.
#[cfg(feature = "rayon")]
macro_rules! opaque_debug {
    ($($name:ident<$($life:lifetime,)? $($param:ident),+ $(; $alloc:ident)?>),+) => {$(
        impl<$($life,)? $($param),+ $(, $alloc: Allocator)?> core::fmt::Debug
            for $name<$($life,)? $($param),+ $(, $alloc)?>
        {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    )+};
}

pub(crate) use {forward_iterator, forward_trait};
#[cfg(feature = "rayon")]
pub(crate) use {forward_parallel, opaque_debug};
