fn main() -> std::process::ExitCode {
    proxlab::cli::main()
}
