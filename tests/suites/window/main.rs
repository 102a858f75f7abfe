//! The real window, driven through WebDriver.

#![cfg(target_os = "linux")]

mod answers;
mod evidence;
mod files;
mod history;
mod introduction;
mod keychain;
mod limits;
mod practice;
mod quitting;
mod safety;
mod servers;
mod steps;
mod sweep;
mod waves;
