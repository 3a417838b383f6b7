//! The most steps of a matrix product that one core can take in a second, with every number in a
//! register. The figures `f32` and `i32` are over (max, +), and `f64` is over (+, ×).

#[cfg(target_arch = "x86_64")]
fn main() {
    use std::time::Instant;

    /// Enough independent sums to hide the latency of a step.
    const SUMS: usize = 12;
    const ROUNDS: usize = 1 << 20;
    const TRIALS: usize = 40;

    /// The vector steps a second of some instructions, which add to the register `\sum`.
    macro_rules! rate {
        ($($instruction:expr),*) => {{
            let trial = |_| {
                let start = Instant::now();
                // SAFETY: the caller has detected the instructions, which touch no memory. The
                // vector registers are declared as clobbered.
                unsafe {
                    std::arch::asm!(
                        "vzeroall",
                        "2:",
                        ".irp sum, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11",
                        $($instruction,)*
                        ".endr",
                        "dec rcx",
                        "jnz 2b",
                        "vzeroupper",
                        inout("rcx") ROUNDS => _,
                        clobber_abi("C"),
                    );
                }
                (ROUNDS * SUMS) as f64 / start.elapsed().as_secs_f64()
            };
            (0..TRIALS).map(trial).fold(0.0, f64::max)
        }};
    }

    /// The steps a second of each kind, in registers `$r` of so many bytes.
    macro_rules! peaks {
        ($r:literal, $bytes:literal) => {
            [
                $bytes / 4.0
                    * rate!(
                        concat!("vaddps ", $r, "14, ", $r, "12, ", $r, "13"),
                        concat!("vmaxps ", $r, "\\sum, ", $r, "\\sum, ", $r, "14")
                    ),
                $bytes / 4.0
                    * rate!(
                        concat!("vpaddd ", $r, "14, ", $r, "12, ", $r, "13"),
                        concat!("vpmaxsd ", $r, "\\sum, ", $r, "\\sum, ", $r, "14")
                    ),
                $bytes / 8.0 * rate!(concat!("vfmadd231pd ", $r, "\\sum, ", $r, "12, ", $r, "13")),
            ]
        };
    }

    println!("ready");
    let start = Instant::now();
    let [floats, integers, doubles] = if is_x86_feature_detected!("avx512f") {
        peaks!("zmm", 64.0)
    } else if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
        peaks!("ymm", 32.0)
    } else {
        return eprintln!("the peaks are measured with AVX2 or AVX-512");
    };
    println!("peak {} f32={floats} i32={integers} f64={doubles}", start.elapsed().as_secs_f64());
}

#[cfg(not(target_arch = "x86_64"))]
fn main() {
    eprintln!("the peaks are measured on x86-64");
}
