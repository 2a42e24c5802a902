//! Hints to the optimiser, which cost nothing.

/// `number`, with nothing known about it.
///
/// Knowing that a terminal comes from a `match` on the token, the optimiser would copy the code after it into each arm,
/// and so turn one table lookup into a jump that the processor cannot predict.
#[inline(always)]
#[allow(unused_mut, reason = "other targets change nothing")]
pub fn opaque(mut number: usize) -> usize {
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    // SAFETY: the assembly is empty.
    unsafe {
        core::arch::asm!("/* {0} */", inout(reg) number, options(pure, nomem, nostack, preserves_flags));
    }
    number
}

/// Tells the optimiser that a path is seldom taken.
#[cold]
#[inline]
pub fn rarely() {}
