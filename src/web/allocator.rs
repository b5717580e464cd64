//! The page's allocator. A frame makes and frees thousands of small blocks, so freed ones are kept in lists by size,
//! and the general allocator sees only the rest.

#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::ptr::null_mut;

/// Small blocks come in multiples of this many bytes, and with this alignment.
const STEP: usize = 16;
const ALIGNMENT: usize = 8;
const SIZES: usize = 16;
/// Of each size, so that the lists never hold more than about a megabyte.
const MOST_KEPT: usize = 512;

#[cfg(not(test))]
#[global_allocator]
static ALLOCATOR: Recycling<talc::wasm::WasmDynamicTalc> = Recycling::new(talc::wasm::new_wasm_dynamic_allocator());

// SAFETY: wasm without atomics has one thread.
#[cfg(all(target_arch = "wasm32", not(target_feature = "atomics")))]
unsafe impl<A> Sync for Recycling<A> {}

struct Recycling<A> {
    general: A,
    /// The first free block and the length of each list. A free block begins with the address of the next.
    lists: [Cell<(*mut u8, usize)>; SIZES],
}

impl<A> Recycling<A> {
    const fn new(general: A) -> Self {
        Self { general, lists: [const { Cell::new((null_mut(), 0)) }; SIZES] }
    }

    fn list(&self, layout: Layout) -> Option<&Cell<(*mut u8, usize)>> {
        self.lists.get(layout.size().wrapping_sub(1) / STEP).filter(|_| layout.align() <= ALIGNMENT)
    }

    /// What the general allocator knows a block by.
    fn rounded(&self, layout: Layout) -> Layout {
        let small = |_| Layout::from_size_align(layout.size().next_multiple_of(STEP), ALIGNMENT).ok();
        self.list(layout).and_then(small).unwrap_or(layout)
    }
}

// SAFETY: each block comes from `general` and goes back to it with its rounded layout, which all the blocks of one
// list share and which has room for an address. A block is in a list only between being freed and being handed out.
unsafe impl<A: GlobalAlloc> GlobalAlloc for Recycling<A> {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if let Some(list) = self.list(layout)
            && let (first, length @ 1..) = list.get()
        {
            list.set((unsafe { first.cast::<*mut u8>().read() }, length - 1));
            return first;
        }
        unsafe { self.general.alloc(self.rounded(layout)) }
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if let Some(list) = self.list(layout)
            && let (first, length @ ..MOST_KEPT) = list.get()
        {
            unsafe { block.cast::<*mut u8>().write(first) };
            return list.set((block, length + 1));
        }
        unsafe { self.general.dealloc(block, self.rounded(layout)) }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        let Ok(new) = Layout::from_size_align(size, old.align()) else { return null_mut() };
        if self.list(old).or(self.list(new)).is_none() {
            return unsafe { self.general.realloc(block, old, size) };
        }
        if self.rounded(old) == self.rounded(new) {
            return block;
        }
        unsafe {
            let moved = self.alloc(new);
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, old.size().min(size));
                self.dealloc(block, old);
            }
            moved
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::alloc::System;
    use std::cell::RefCell;
    use std::collections::HashMap;

    /// Checks that each block comes back once, and with its own layout.
    #[derive(Default)]
    struct Strict(RefCell<HashMap<*mut u8, Layout>>);

    unsafe impl GlobalAlloc for Strict {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            let block = unsafe { System.alloc(layout) };
            self.0.borrow_mut().insert(block, layout);
            block
        }

        unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
            assert_eq!(self.0.borrow_mut().remove(&block), Some(layout));
            unsafe { System.dealloc(block, layout) }
        }
    }

    #[test]
    fn blocks_keep_their_contents_and_few_are_held_back() {
        let (allocator, mut random) = (Recycling::new(Strict::default()), fastrand::Rng::with_seed(1));
        let mut live: Vec<(*mut u8, Layout, u8)> = Vec::new();
        let holds = |block, size, byte| unsafe { std::slice::from_raw_parts(block, size) == vec![byte; size] };
        for turn in (0..200_000).rev() {
            let (size, byte) = (random.usize(1..400), random.u8(..));
            let mut taken = None;
            if turn < 100_000 || random.bool() {
                taken = (!live.is_empty()).then(|| live.swap_remove(random.usize(..live.len())));
            }
            let (block, layout) = match taken {
                Some((block, layout, byte)) if turn < 100_000 || random.bool() => {
                    assert!(holds(block, layout.size(), byte));
                    unsafe { allocator.dealloc(block, layout) };
                    continue;
                }
                Some((block, layout, byte)) => {
                    let block = unsafe { allocator.realloc(block, layout, size) };
                    assert!(holds(block, layout.size().min(size), byte));
                    (block, Layout::from_size_align(size, layout.align()).unwrap())
                }
                None if turn < 100_000 => continue,
                None => {
                    let layout = Layout::from_size_align(size, 1 << random.u32(..6)).unwrap();
                    (unsafe { allocator.alloc(layout) }, layout)
                }
            };
            assert!(block.addr().is_multiple_of(layout.align()) && allocator.general.0.borrow()[&block].size() >= size);
            unsafe { block.write_bytes(byte, size) };
            live.push((block, layout, byte));
        }
        assert!(live.is_empty());
        assert_eq!(allocator.general.0.borrow().len(), SIZES * MOST_KEPT);
    }
}
