fn main() -> std::process::ExitCode {
    imigate::cli::main()
}
