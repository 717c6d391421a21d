//! The `rastrum` command.

fn main() -> std::process::ExitCode {
    rastrum::run_command()
}
