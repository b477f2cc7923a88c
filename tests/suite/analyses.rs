//! The analyses, modes and exports beyond plain synthesis.
