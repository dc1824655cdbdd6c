//! Runs the `ibfec` program as users do. Tests named `long_` belong to `make test-long`.

mod bad_input;
mod commands;
mod cosim;
mod error_rates;
mod generate;
mod support;
mod sweep;
mod synth;
