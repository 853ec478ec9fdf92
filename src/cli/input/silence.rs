//! Keeps the crates that read binary dumps from writing into a result. They panic on some damaged
//! files, which the readers turn into errors, and wellen prints warnings to standard output.

use std::panic::{self, PanicHookInfo};

type Hook = Box<dyn Fn(&PanicHookInfo) + Send + Sync>;

/// While it lives, panics print nothing, and on Unix standard output goes nowhere.
pub struct Silence {
    original_hook: Option<Hook>,
    #[cfg(unix)]
    original_stdout: Option<std::os::fd::OwnedFd>,
}

impl Silence {
    pub fn new() -> Self {
        let original_hook = Some(panic::take_hook());
        panic::set_hook(Box::new(|_| {}));
        Silence {
            original_hook,
            #[cfg(unix)]
            original_stdout: divert_stdout().ok(),
        }
    }
}

/// Returns what standard output was.
#[cfg(unix)]
fn divert_stdout() -> std::io::Result<std::os::fd::OwnedFd> {
    let original = rustix::io::dup(std::io::stdout())?;
    rustix::stdio::dup2_stdout(std::fs::File::options().write(true).open("/dev/null")?)?;
    Ok(original)
}

impl Drop for Silence {
    fn drop(&mut self) {
        // Setting a hook during a panic would panic again.
        if let Some(hook) = self.original_hook.take()
            && !std::thread::panicking()
        {
            panic::set_hook(hook);
        }
        #[cfg(unix)]
        if let Some(original) = self.original_stdout.take() {
            rustix::stdio::dup2_stdout(original).expect("a descriptor that is open can be copied");
        }
    }
}
