//! Optimiser hints that keep the fast paths as fast as they were measured. None changes a result.

/// Marks its branch as rare, as `core::hint::cold_path` does in newer versions of Rust.
#[cold]
#[inline(always)]
pub fn cold_path() {}

/// Gives `value` back, but hides from the optimiser how it came about.
#[inline(always)]
pub fn opaque(value: usize) -> usize {
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(miri)))]
    let value = {
        let mut value = value;
        // SAFETY: the assembly is a comment.
        unsafe {
            core::arch::asm!(
                "/* {0} */",
                inout(reg) value,
                options(pure, nomem, nostack, preserves_flags),
            );
        }
        value
    };
    value
}
