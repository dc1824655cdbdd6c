//! The tests of `make test-long`. Each module is a group, which takes under half an hour on two
//! cores.

#[path = "../support/mod.rs"]
mod support;

mod current_netlists;
mod encoder_cores;
mod encoder_netlists;
mod floors;
mod iterative_netlists;
mod ldpc_cores;
mod ldpc_error_rates;
mod list_netlists;
mod netlists;
mod polar_cores;
mod polar_error_rates;
mod routing;
mod satellite_cores;
mod satellite_error_rates;
mod sc_netlists;
mod switched_cores;
mod switched_error_rates;
mod tools;
