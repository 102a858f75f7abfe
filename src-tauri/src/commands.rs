//! Everything the page can ask of the shell.

use tauri::Url;

/// Addresses come from strangers' posts, so only web pages are opened: never a file or another program.
#[tauri::command]
pub async fn open_link(address: String) -> Result<(), String> {
    let url = Url::parse(&address).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
    let url = url.ok_or_else(|| format!("Anteroom opens only web addresses, and {address} is not one."))?;
    tauri_plugin_opener::open_url(url, None::<&str>)
        .map_err(|error| format!("No browser could be opened ({error}). The address is {address}"))
}
