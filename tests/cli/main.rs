//! Runs the `ibfec` program as users do. The slower tests are in `tests/long`.

#[path = "../support/mod.rs"]
mod support;

mod bad_input;
mod bp;
mod commands;
mod cosim;
mod encoders;
mod error_rates;
mod explore;
mod faults;
mod floors;
mod flows;
mod generate;
mod interrupted;
mod large_values;
mod layered;
mod layered_error_rates;
mod layout;
mod ldpc;
mod ldpc_error_rates;
mod list;
mod list_error_rates;
mod netlists;
mod newcomer;
mod past_limits;
mod proofs;
mod report;
mod results;
mod satellite;
mod saved_files;
mod slurm;
mod stored;
mod sweeps;
mod switched;
mod switched_error_rates;
mod switched_vectors;
mod synth;
mod whole_link;
mod window;
