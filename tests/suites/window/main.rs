//! The real window, driven through WebDriver.

#![cfg(target_os = "linux")]

mod files;
mod history;
mod keychain;
mod practice;
mod quitting;
mod safety;
mod servers;
mod steps;
mod waves;
