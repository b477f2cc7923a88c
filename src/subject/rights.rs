//! Running the binary as a user who owns nothing, where imigate itself is root.
//!
//! A container action is root, beside Docker's socket and the files that set a step's outputs.

use std::cell::Cell;
use std::marker::PhantomData;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use super::sys;

/// `nobody`, as user and as group.
const NOBODY: u32 = 65_534;
const ROOT: u32 = 0;

static DROPPED: AtomicBool = AtomicBool::new(false);

thread_local! {
    static BORROWED: Cell<bool> = const { Cell::new(false) };
}

/// From here on, binaries run as `nobody` if we are root. The error says why they stay root.
pub(crate) fn drop_privileges() -> Result<(), String> {
    if !sys::is_root() {
        return Ok(());
    }
    // The built-in checker is this very file. No reason to stay root may depend on the binary under test.
    if !std::env::current_exe().is_ok_and(|own| anyone_can_run(&own)) {
        return Err("imigate is installed where no other user can run it".into());
    }
    let tried = sys::leave_groups().and_then(|()| sys::act_as(NOBODY));
    sys::act_as(ROOT).and(tried).map_err(|error| format!("this system lets root become no other user ({error})"))?;
    DROPPED.store(true, Ordering::Relaxed);
    Ok(())
}

/// Whether a user who owns nothing can reach the file, read it and run it.
pub(crate) fn anyone_can_run(path: &Path) -> bool {
    let allows = |path: &Path, bits| path.metadata().is_ok_and(|found| found.permissions().mode() & bits == bits);
    path.canonicalize().is_ok_and(|path| allows(&path, 0o005) && path.ancestors().all(|folder| allows(folder, 0o001)))
}

/// The user that binaries run as, where it is not ours.
pub(super) fn subject_user() -> Option<u32> {
    DROPPED.load(Ordering::Relaxed).then_some(NOBODY)
}

/// While it lives, this thread has the binary's rights to files and to processes.
///
/// So a link that the binary plants in its folder leads nowhere that it could not go itself. It also lets us read
/// a tracee's memory, which root may not do in a container, where it lacks `CAP_SYS_PTRACE`.
pub(super) struct SubjectRights {
    outermost: bool,
    bound_to_thread: PhantomData<*const ()>,
}

impl SubjectRights {
    pub fn borrow() -> std::io::Result<Self> {
        let user = subject_user().filter(|_| !BORROWED.replace(true));
        let rights = Self { outermost: user.is_some(), bound_to_thread: PhantomData };
        user.map_or(Ok(()), sys::act_as).map(|()| rights)
    }
}

impl Drop for SubjectRights {
    fn drop(&mut self) {
        if self.outermost {
            // It worked in `drop_privileges`, and failing would only leave us with fewer rights.
            let _ = sys::act_as(ROOT);
            BORROWED.set(false);
        }
    }
}
