//! The diagnosis, on pin events alone. `tests/check` tests it through capture files.

mod driver;
mod evidence;
mod misreading;
mod picture;
mod properties;
mod stuck_data;
