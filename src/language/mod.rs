//! The whole modelling language: its syntax, and the plain model that a program means.
