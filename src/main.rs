//! The `hedgerow` command.

fn main() {
    hedgerow::cli::run()
}
