//! Ends a program with all that it has started.
//!
//! A process that is killed cannot tidy up. So on Unix each program joins the process group of a
//! watchdog, which waits on a pipe from us and kills its group when that closes, for any reason.

use std::io::{self, Write};
use std::process::{Child, Command};

pub struct Guard {
    watchdog: Option<Child>,
}

impl Guard {
    #[cfg(unix)]
    pub fn spawn(command: &mut Command) -> io::Result<(Child, Self)> {
        use std::os::unix::process::CommandExt;
        use std::process::Stdio;

        /// It reads the program's id, since one such as `timeout` moves to a group of its own, and
        /// then a line if the program has ended, since its id may by then be another's.
        const WATCHDOG: &str = r#"trap '' HUP INT TERM; read id && { read ended || kill -9 "$id"; kill -9 "-$id"; }; kill -9 0"#;

        let mut watchdog = Command::new("/bin/sh");
        watchdog
            .args(["-c", WATCHDOG])
            .process_group(0)
            .stdin(Stdio::piped());
        let watchdog = watchdog
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()?;
        command.process_group(watchdog.id().cast_signed());
        let mut guard = Self {
            watchdog: Some(watchdog),
        };
        let child = command.spawn()?;
        guard.tell(&format!("{}\n", child.id()));
        Ok((child, guard))
    }

    #[cfg(not(unix))]
    pub fn spawn(command: &mut Command) -> io::Result<(Child, Self)> {
        Ok((command.spawn()?, Self { watchdog: None }))
    }

    /// Nothing is left to do about a process that has gone already, so errors are passed over.
    pub fn end(&mut self, child: &mut Child) {
        child.kill().ok();
        self.tell("\n");
        self.dismiss();
        child.wait().ok();
    }

    fn tell(&mut self, line: &str) {
        if let Some(pipe) = self.watchdog.as_mut().and_then(|one| one.stdin.as_mut()) {
            pipe.write_all(line.as_bytes()).ok();
        }
    }

    /// Waiting for it closes its pipe.
    fn dismiss(&mut self) {
        if let Some(mut watchdog) = self.watchdog.take() {
            watchdog.wait().ok();
        }
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.dismiss();
    }
}
