//! Which lines a run tested.
