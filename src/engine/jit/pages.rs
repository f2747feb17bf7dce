//! Executable memory. No page is ever writable and executable at once for the same thread.

#[cfg(all(target_vendor = "apple", target_arch = "aarch64"))]
pub(super) use apple::Pages;
#[cfg(not(all(target_vendor = "apple", target_arch = "aarch64")))]
pub(super) use others::Pages;

#[cfg(not(all(target_vendor = "apple", target_arch = "aarch64")))]
mod others {
    use std::io;

    use dynasmrt::cache_control;
    use dynasmrt::mmap::{ExecutableBuffer, MutableBuffer};

    pub(in crate::engine::jit) struct Pages(ExecutableBuffer);

    impl Pages {
        pub(in crate::engine::jit) fn with(code: &[u8]) -> io::Result<Self> {
            let mut pages = MutableBuffer::new(code.len())?;
            pages.set_len(code.len());
            pages.copy_from_slice(code);
            let pages = pages.make_exec()?;
            cache_control::synchronize_icache(&pages);
            cache_control::prepare_for_execution(&pages);
            Ok(Self(pages))
        }

        pub(in crate::engine::jit) fn start(&self) -> *const u8 {
            self.0.as_ptr()
        }
    }
}

/// Apple's processors want `MAP_JIT`, and each thread to switch between writing and executing.
#[cfg(all(target_vendor = "apple", target_arch = "aarch64"))]
mod apple {
    use std::io;

    use dynasmrt::cache_control;

    pub(in crate::engine::jit) struct Pages {
        start: *mut libc::c_void,
        length: usize,
    }

    impl Pages {
        pub(in crate::engine::jit) fn with(code: &[u8]) -> io::Result<Self> {
            let access = libc::PROT_READ | libc::PROT_WRITE | libc::PROT_EXEC;
            let flags = libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_JIT;
            // SAFETY: this asks for fresh pages, anywhere.
            let start =
                unsafe { libc::mmap(std::ptr::null_mut(), code.len(), access, flags, -1, 0) };
            if start == libc::MAP_FAILED {
                return Err(io::Error::last_os_error());
            }
            // SAFETY: the pages are as long as the code, and this thread runs no generated code
            // while they are writable.
            let pages = unsafe {
                libc::pthread_jit_write_protect_np(0);
                start.cast::<u8>().copy_from_nonoverlapping(code.as_ptr(), code.len());
                libc::pthread_jit_write_protect_np(1);
                std::slice::from_raw_parts(start.cast::<u8>(), code.len())
            };
            cache_control::synchronize_icache(pages);
            cache_control::prepare_for_execution(pages);
            Ok(Self { start, length: code.len() })
        }

        pub(in crate::engine::jit) fn start(&self) -> *const u8 {
            self.start.cast()
        }
    }

    impl Drop for Pages {
        fn drop(&mut self) {
            // SAFETY: this is the mapping that `with` made, and its code is not running.
            unsafe { libc::munmap(self.start, self.length) };
        }
    }
}
