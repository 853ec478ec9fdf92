//! Keeps the crates that read binary dumps from writing into a result. They panic on some damaged
//! files, which the readers turn into errors, and wellen prints warnings to standard output.

use std::panic::{self, PanicHookInfo};

type Hook = Box<dyn Fn(&PanicHookInfo) + Send + Sync>;

/// While it lives, panics print nothing, and on Unix standard output goes nowhere.
pub struct Muzzle {
    hook: Option<Hook>,
    #[cfg(unix)]
    stdout: Option<std::os::fd::OwnedFd>,
}

impl Muzzle {
    pub fn new() -> Self {
        let hook = Some(panic::take_hook());
        panic::set_hook(Box::new(|_| {}));
        Muzzle {
            hook,
            #[cfg(unix)]
            stdout: divert_stdout().ok(),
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

impl Drop for Muzzle {
    fn drop(&mut self) {
        if let Some(hook) = self.hook.take().filter(|_| !std::thread::panicking()) {
            panic::set_hook(hook);
        }
        #[cfg(unix)]
        if let Some(original) = self.stdout.take() {
            rustix::stdio::dup2_stdout(original).expect("a descriptor that is open can be copied");
        }
    }
}
