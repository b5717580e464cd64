//! Any bytes are refused as a table, or are fitted with the flags that their length picks.

#![no_main]

const FLAGS: [&[&str]; 8] = [
    &["--center"],
    &["--scale", "--csv"],
    &["--fit", "denoise", "--response", "1"],
    &["--fit", "basis-pursuit", "--latex"],
    &["--header", "no", "--decimal", "comma"],
    &["--header", "yes", "--ignore", "2", "--json"],
    &["--skip-incomplete", "--csv-semicolon"],
    &["--header", "2", "--ignore-row", "3", "--keep-row", "4"],
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let arguments = [&["run", "-", "--set", "max_steps=3"], FLAGS[bytes.len() % FLAGS.len()]].concat();
    _ = proxlab::cli::answer(&arguments, bytes).map_err(|error| error.to_string());
});
