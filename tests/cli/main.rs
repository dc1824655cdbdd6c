//! Runs the `ibfec` program as users do. Tests named `long_` belong to `make test-long`.

mod bad_input;
mod bp;
mod commands;
mod cosim;
mod error_rates;
mod explore;
mod flows;
mod generate;
mod layered;
mod layered_error_rates;
mod layered_sweep;
mod ldpc;
mod ldpc_error_rates;
mod ldpc_sweep;
mod list;
mod list_error_rates;
mod long_runs;
mod newcomer;
mod past_limits;
mod report;
mod saved_files;
mod slurm;
mod support;
mod sweep;
mod synth;
mod window;
