//! The window round the views: its layout, menus, commands, presentation, preferences and recovery.

pub(crate) mod about;
pub(crate) mod app;
pub(crate) mod bars;
pub(crate) mod clipboard;
pub(crate) mod commands;
pub(crate) mod dock;
pub(crate) mod gallery;
pub(crate) mod headless;
pub(crate) mod persistence;
pub(crate) mod presentation;
pub(crate) mod rail;
pub(crate) mod widget_list;
