//! From a user's bug report to a regression test.
