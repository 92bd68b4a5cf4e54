//! Fairing: moving points, by no more than a given distance, to be rid of extrema that are noise.
//!
//! It has three steps. Each point gets a normal that the noise does not disturb, and crowded points are put in order.
//! The curve is stiffened as far as the points can follow along those normals. Then each slight monotone part that is
//! left is taken out, if it can be.

mod normals;
mod prune;
mod stiffen;

pub(super) use normals::{prepare, wide_turn};
pub(super) use prune::prune;
pub(super) use stiffen::stiffen;
