//! The whole modelling language.
