fn main() -> std::process::ExitCode {
    marquetry_cli::main(marquetry::registry())
}
