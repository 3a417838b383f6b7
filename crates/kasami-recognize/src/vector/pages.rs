//! Asks for huge pages, which spare large tables most of their page faults.

pub(super) const HUGE_PAGE: usize = 2 << 20;

/// Asks for them where a table has room that is not yet written.
pub(crate) fn prefer_huge_pages<T>(table: &mut Vec<T>) {
    let room = table.spare_capacity_mut();
    let (length, start) = (size_of_val(room), room.as_mut_ptr().cast::<u8>());
    let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
    if let pages @ 1.. = length.saturating_sub(skipped) / HUGE_PAGE {
        ask_for_huge_pages(start.wrapping_add(skipped), pages);
    }
}

/// Many systems give huge pages only on request. A refusal costs nothing but speed.
pub(super) fn ask_for_huge_pages(start: *mut u8, pages: usize) {
    #[cfg(all(
        target_os = "linux",
        any(target_arch = "x86_64", target_arch = "aarch64"),
        not(miri)
    ))]
    {
        use std::ffi::{c_int, c_void};
        const MADV_HUGEPAGE: c_int = 14;
        unsafe extern "C" {
            fn madvise(address: *mut c_void, length: usize, advice: c_int) -> c_int;
        }
        // SAFETY: this advice changes how memory is mapped, and never what is in it.
        unsafe { madvise(start.cast(), pages * HUGE_PAGE, MADV_HUGEPAGE) };
    }
    let _ = (start, pages);
}
