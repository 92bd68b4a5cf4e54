//! The `chordline` program: the editor and the command line.

fn main() -> std::process::ExitCode {
    chordline::main()
}
