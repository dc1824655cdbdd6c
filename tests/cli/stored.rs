//! `tests/stored` holds what each format version wrote, and what its decoders gave. Never change it.

use std::path::{Path, PathBuf};

use crate::support::{Desk, PROJECT, contents};

fn folder() -> PathBuf {
    Path::new(PROJECT).join("tests/stored")
}

fn designs() -> Vec<PathBuf> {
    let files = contents(&folder()).into_keys().map(|path| folder().join(path));
    let designs: Vec<_> = files.filter(|path| path.extension().unwrap() == "json").collect();
    assert!(!designs.is_empty());
    designs
}

#[test]
fn designs_still_decode_to_the_same_bits() {
    let desk = Desk::new();
    for design in designs() {
        let frames = design.with_file_name("frames.txt");
        // A switched design has the options that choose its frame beside it.
        let options = std::fs::read_to_string(design.with_extension("options")).unwrap_or_default();
        let decoded = desk.ok(&format!(
            "ibfec decode '{}' '{}' {options}",
            design.display(),
            frames.display()
        ));
        let stored = std::fs::read_to_string(design.with_extension("decoded")).unwrap();
        assert_eq!(decoded, stored, "{design:?}");
    }
}

#[test]
fn designs_still_give_cores_that_match() {
    let desk = Desk::new();
    for design in designs() {
        let cosim = format!("ibfec cosim '{}' --simulator icarus --frames 4", design.display());
        assert_eq!(desk.json(&cosim)["mismatches"], 0, "{design:?}");
    }
}

#[test]
fn a_generated_folder_still_passes() {
    let core = folder().join("format1/uniform").display().to_string();
    let cosim = format!("ibfec cosim '{core}.json' --rtl '{core}' --simulator icarus --frames 24");
    assert_eq!(Desk::new().json(&cosim)["mismatches"], 0);
}

/// A second frame doubles the memories, so a core that fitted its part must not get one.
#[test]
fn only_a_new_design_takes_turns_unasked() {
    let desk = Desk::polar(32, 16, "decoder.algorithm=scl decoder.list_size=4");
    let interleaves = |design: &str| {
        desk.json(&format!("ibfec inspect '{design}'"))["hardware"]["interleave"].take()
    };
    assert_eq!(interleaves("link.toml"), true);
    assert_eq!(interleaves(&folder().join("format1/list.json").display().to_string()), false);
}
