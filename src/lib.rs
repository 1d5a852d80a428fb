//! Marquetry, a nesting engine.
