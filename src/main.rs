/// Generating and judging models makes many small allocations, on which the C library's allocator is slower.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    imigate::cli::main()
}
