fn main() -> std::process::ExitCode {
    ibfec::run_command_line()
}
