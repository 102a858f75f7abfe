//! The real window, driven through WebDriver.

#![cfg(target_os = "linux")]

mod files;
mod history;
mod practice;
mod servers;
mod steps;
mod waves;
