//! Compiles the listings as a learner would.

use std::path::Path;
use std::process::Command;

/// Stands in for avr/interrupt.h on the computer.
const INTERRUPTS: &str = "unsigned char SREG;\n#define cli() (SREG = 0)";

fn compile(compiler: &str, flags: &[&str], source: &str, output: &Path) -> Result<(), String> {
    let file = output.with_extension("txt");
    std::fs::write(&file, source).unwrap();
    let compiled = Command::new(compiler)
        .args(["-Wall", "-Wextra", "-Werror"])
        .args(flags)
        .args([&file, Path::new("-o"), output])
        .output()
        .unwrap_or_else(|_| panic!("these tests need {compiler}, which ./dev test installs"));
    compiled.status.success().then_some(()).ok_or(String::from_utf8_lossy(&compiled.stderr).into())
}

/// What the program prints, or else what the compiler said.
pub fn run_natively(listing: &str, main: &str) -> Result<String, String> {
    let listing = listing.replace("#include <avr/interrupt.h>", INTERRUPTS);
    let folder = tempfile::tempdir().unwrap();
    let binary = folder.path().join("ring");
    let program = format!("#include <stdio.h>\n{listing}\nint main(void) {{ {main} }}\n");
    compile("cc", &["-std=c11", "-xc"], &program, &binary)?;
    Ok(String::from_utf8(Command::new(binary).output().unwrap().stdout).unwrap())
}

pub fn compile_for_avr(listing: &str) {
    let core =
        std::env::var("ARDUINO_AVR").unwrap_or("/usr/share/arduino/hardware/arduino/avr".into());
    let headers = ["cores/arduino", "variants/standard"].map(|part| format!("-I{core}/{part}"));
    let folder = tempfile::tempdir().unwrap();
    let sketch = format!("#include <Arduino.h>\n{listing}");
    for (language, source) in
        [(["-std=gnu11", "-xc"], listing), (["-std=gnu++11", "-xc++"], &sketch)]
    {
        let chip = ["-mmcu=atmega328p", "-DF_CPU=16000000L", "-Os", "-c", &headers[0], &headers[1]];
        let compiled = compile(
            "avr-gcc",
            &[&chip[..], &language].concat(),
            source,
            &folder.path().join("ring"),
        );
        assert_eq!(compiled, Ok(()), "{source}");
    }
}

pub fn avr_assembly(listing: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let output = folder.path().join("ring.s");
    compile("avr-gcc", &["-mmcu=atmega328p", "-Os", "-S", "-xc"], listing, &output).unwrap();
    std::fs::read_to_string(output).unwrap()
}
