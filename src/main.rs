//! The `evoscope` command.

fn main() -> std::process::ExitCode {
    evoscope::cli::main()
}
