//! The workers, which take requests and give answers off the UI thread.

pub(crate) mod builder;
pub(crate) mod follower;
pub(crate) mod gauge;
pub(crate) mod puller;
pub(crate) mod solver;
pub(crate) mod task;
pub(crate) mod worker;
