//! Designs that several tests take.

use itertools::Itertools;

use crate::support::{Desk, PROJECT};

pub fn preset(name: &str) -> Desk {
    let desk = Desk::new();
    desk.write("link.toml", &desk.ok(&format!("ibfec init {name}")));
    desk
}

pub fn standard(name: &str, keys: &str) -> Desk {
    Desk::with_design(&format!(
        "code.family=ldpc code.standard={name} decoder.algorithm=layered {keys}"
    ))
}

/// Makes a switched design. `names` are its codes or families, separated by spaces.
pub fn switched(names: &str, keys: &str) -> Desk {
    let list = names.split_whitespace().map(|name| format!("'{name}'")).join(",");
    Desk::with_design(&format!("code.family=ldpc code.standard=[{list}] {keys}"))
}

pub fn grown(keys: &str) -> Desk {
    Desk::with_design(&format!(
        "code.family=ldpc code.construction=peg code.n=48 code.checks=24 {keys}"
    ))
}

pub fn small(keys: &str) -> Desk {
    Desk::polar(32, 16, &format!("code.construction=5g quantization.bits=3 {keys}"))
}

/// The keys of `configs/papers/shah_list.toml`.
pub const SHAH: &str = "decoder.leaf_length=1 quantization.check_node=lut quantization.variable_node=lut \
    quantization.objective=information quantization.design_ebn0_db=3 \
    quantization.aligned_labels=none hardware.input=message";

pub fn half_rate_list(n: usize, keys: &str) -> Desk {
    Desk::polar(
        n,
        n / 2,
        &format!("code.construction=ga code.crc=crc16 decoder.algorithm=scl {keys}"),
    )
}

pub fn bioglio(code: &str) -> Desk {
    let desk = Desk::new();
    std::fs::copy(format!("{PROJECT}/configs/papers/bioglio_{code}.toml"), desk.path("link.toml"))
        .unwrap();
    desk
}

/// Makes a design for the code of Yamada and Ohtsuki.
pub fn yamada(n: usize, k: usize, keys: &str) -> Desk {
    let code = "code.construction=ga code.design_ebn0_db=0.915";
    Desk::polar(n, k, &format!("{code} decoder.algorithm=bp decoder.iterations=50 {keys}"))
}

pub fn tiny() -> Desk {
    Desk::polar(16, 8, "hardware.parallelism=2 quantization.bits=3 quantization.internal_bits=4")
}
