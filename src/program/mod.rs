//! Random programs in the whole modelling language.
