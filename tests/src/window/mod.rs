//! Drives the real window through WebDriver. Every step waits for its condition, and a step that gives up
//! leaves a screenshot in `target/debug/screenshots`.

mod desktop;

use desktop::Desktop;
use fantoccini::actions::{InputSource, KeyAction, KeyActions};
use fantoccini::elements::Element;
use fantoccini::{Client, ClientBuilder};
use hyper_util::client::legacy::connect::HttpConnector;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use tokio::sync::{Semaphore, SemaphorePermit};

pub use fantoccini::key::Key;

const PATIENCE: Duration = Duration::from_secs(90);
const PAGE_SCRIPT: &str = include_str!("page.js");

/// A web view is heavy, and more at once than this only make each other time out.
static TURNS: Semaphore = Semaphore::const_new(2);

pub struct Window {
    client: Client,
    program: PathBuf,
    desktop: Desktop,
    _turn: SemaphorePermit<'static>,
}

async fn poll<T>(mut attempt: impl AsyncFnMut() -> Option<T>) -> Option<T> {
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        if let Some(found) = attempt().await {
            return Some(found);
        }
        tokio::time::sleep(Duration::from_millis(80)).await;
    }
    None
}

async fn launch(program: &Path, desktop: &Desktop) -> Client {
    let data = desktop.home().join("data");
    let options = json!({ "binary": program, "args": ["--data-dir", data] });
    let address = format!("127.0.0.1:{}", desktop.port);
    poll(async || tokio::net::TcpStream::connect(&address).await.ok()).await;
    ClientBuilder::new(HttpConnector::new())
        .capabilities([("webkitgtk:browserOptions".to_owned(), options)].into_iter().collect())
        .connect(&format!("http://{address}"))
        .await
        .unwrap_or_else(|error| panic!("the window did not open: {error}\n{}", desktop.read("log")))
}

impl Window {
    /// Opens Anteroom on an empty data folder.
    pub async fn open() -> Self {
        Self::open_after(async |_| {}).await
    }

    /// Opens Anteroom once `prepare` has filled its data folder.
    pub async fn open_after(prepare: impl AsyncFnOnce(&Path)) -> Self {
        Self::open_with(&[], prepare).await
    }

    /// The same, with these in its environment.
    pub async fn open_with(variables: &[(&str, &str)], prepare: impl AsyncFnOnce(&Path)) -> Self {
        Self::start(crate::program::binary("anteroom-desktop"), variables, prepare).await
    }

    /// Opens another build, such as a release one.
    pub async fn open_program(program: &Path) -> Self {
        Self::start(program.to_owned(), &[], async |_| {}).await
    }

    async fn start(program: PathBuf, variables: &[(&str, &str)], prepare: impl AsyncFnOnce(&Path)) -> Self {
        let turn = TURNS.acquire().await.expect("the semaphore stays open");
        let desktop = Desktop::start(variables);
        prepare(&desktop.home().join("data")).await;
        let window = Self { client: launch(&program, &desktop).await, program, desktop, _turn: turn };
        window.find("main").await;
        window
    }

    /// Ends the program and starts it again, with the same data and keyring.
    pub async fn restart(&mut self) {
        self.client.clone().close().await.expect("the window closes");
        self.client = launch(&self.program, &self.desktop).await;
        self.find("main").await;
    }

    /// The temporary home folder. Anteroom's data is in `data`.
    pub fn home(&self) -> &Path {
        self.desktop.home()
    }

    /// The folder under `/proc` of this window's program, which is the only one with this data folder.
    pub fn process(&self) -> PathBuf {
        let command =
            format!("{}\0--data-dir\0{}\0", self.program.display(), self.home().join("data").display());
        let mut all = std::fs::read_dir("/proc").expect("Linux").flatten().map(|process| process.path());
        all.find(|process| {
            std::fs::read(process.join("cmdline")).is_ok_and(|line| line == command.as_bytes())
        })
        .expect("the program is running")
    }

    /// The addresses that Anteroom has asked the system's browser to open.
    pub fn opened(&self) -> Vec<String> {
        self.desktop.read("opened").lines().map(str::to_owned).collect()
    }

    /// Waits until `attempt` gives something. `what` names it if it never does.
    pub async fn until<T>(&self, what: &str, attempt: impl AsyncFnMut() -> Option<T>) -> T {
        if let Some(found) = poll(attempt).await {
            return found;
        }
        let picture = self.screenshot(&format!("failed-{}", self.desktop.port));
        let (shown, log) = (self.texts("body").await.concat(), self.desktop.read("log"));
        panic!("gave up waiting for {what}. See {}\n\n{shown}\n\n{log}", picture.display());
    }

    /// Runs the body of an async function in the page, where `page.js` is in scope.
    pub async fn script(&self, body: &str, arguments: &[Value]) -> Value {
        self.try_script(body, arguments).await.unwrap_or_else(|error| panic!("the script failed: {error}"))
    }

    async fn try_script(
        &self,
        body: &str,
        arguments: &[Value],
    ) -> Result<Value, fantoccini::error::CmdError> {
        let script = format!("{PAGE_SCRIPT}\nreturn (async () => {{ {body} }})();");
        self.client.execute(&script, arguments.to_vec()).await
    }

    /// Waits until a JavaScript expression is true.
    pub async fn wait_for(&self, expression: &str) {
        let body = format!("return Boolean({expression})");
        self.until(expression, async || (self.try_script(&body, &[]).await.ok()? == true).then_some(()))
            .await;
    }

    /// Asks the desk directly, as the page does.
    pub async fn call(&self, name: &str, args: Value) -> Value {
        self.script("return callDesk(...arguments)", &[name.into(), args]).await
    }

    /// The text of everything that matches a CSS selector right now.
    pub async fn texts(&self, selector: &str) -> Vec<String> {
        let texts = self.script("return texts(arguments[0])", &[selector.into()]).await;
        serde_json::from_value(texts).expect("a list of texts")
    }

    /// Waits for an element, and gives its text.
    pub async fn find(&self, selector: &str) -> String {
        self.wait_for(&format!("texts({}).length", json!(selector))).await;
        self.texts(selector).await.into_iter().next().unwrap_or_default()
    }

    /// Waits until nothing matches.
    pub async fn gone(&self, selector: &str) {
        self.wait_for(&format!("!texts({}).length", json!(selector))).await;
    }

    /// Waits until `text` shows anywhere in the window.
    pub async fn see(&self, text: &str) {
        self.see_in("body", text).await;
    }

    pub async fn see_in(&self, selector: &str, text: &str) {
        self.wait_for(&format!("texts({}).some((text) => text.includes({}))", json!(selector), json!(text)))
            .await;
    }

    async fn element(&self, finder: &str, name: &str) -> Option<Element> {
        let found = self.try_script(&format!("return {finder}(arguments[0])"), &[name.into()]).await.ok()?;
        let id = found.as_object()?.values().next()?.as_str()?;
        Some(Element::from_element_id(self.client.clone(), id.to_owned().into()))
    }

    /// Clicks the enabled button, link, row or switch with this name, or failing that one that contains it.
    pub async fn click(&self, name: &str) {
        self.until(&format!("a control named {name}"), async || {
            self.element("control", name).await?.click().await.ok()
        })
        .await;
    }

    /// Goes on to the queue from the page that opens when a community is new.
    pub async fn leave_introduction(&self) {
        self.find("[aria-label='Anteroom will']").await;
        self.click("Go to the queue").await;
        self.find("[data-screen=queue]").await;
    }

    pub async fn resize(&self, width: u32, height: u32) {
        self.client.set_window_size(width, height).await.expect("the window takes the size");
        self.wait_for(&format!("innerWidth === {width}")).await;
    }

    /// Types into the field with this label, in place of what it held.
    pub async fn fill(&self, label: &str, text: &str) {
        let field = self
            .until(&format!("a field labelled {label}"), async || self.element("field", label).await)
            .await;
        field.clear().await.expect("the field clears");
        field.send_keys(text).await.expect("the field takes text");
    }

    /// Presses one key, such as `'a'` or `Key::Enter`.
    pub async fn press(&self, key: impl Into<char>) {
        self.chord(&[key.into()]).await;
    }

    /// Holds keys down together.
    pub async fn chord(&self, keys: &[char]) {
        let down = keys.iter().map(|&value| KeyAction::Down { value });
        let up = keys.iter().rev().map(|&value| KeyAction::Up { value });
        let actions = down.chain(up).fold(KeyActions::new("keyboard".into()), KeyActions::then);
        self.client.perform_actions(actions).await.expect("the keys are pressed");
    }

    pub fn screenshot(&self, name: &str) -> PathBuf {
        let folder = desktop::profile_folder().join("screenshots");
        let file = folder.join(format!("{name}.png"));
        std::fs::create_dir_all(folder).expect("a folder for screenshots");
        self.desktop.photograph(&file);
        file
    }

    /// Saves `NAME-light.png` and `NAME-dark.png`, and leaves the theme as it was.
    pub async fn screenshots(&self, name: &str) {
        self.gone("[aria-busy=true]").await;
        let chosen = self.script("return document.documentElement.dataset.theme", &[]).await;
        for theme in ["light", "dark"] {
            self.script("await paint(arguments[0])", &[theme.into()]).await;
            self.screenshot(&format!("{name}-{theme}"));
        }
        self.script("await paint(arguments[0])", &[chosen]).await;
    }

    /// Fails if axe-core finds anything serious in what is shown, in the light theme or the dark.
    pub async fn assert_accessible(&self, name: &str) {
        if self.script("return !window.axe", &[]).await == true {
            let axe = std::fs::read_to_string(desktop::root().join("ui/node_modules/axe-core/axe.min.js"));
            self.client.execute(&axe.expect("axe-core is installed"), vec![]).await.expect("axe-core loads");
        }
        self.gone("[aria-busy=true]").await;
        let faults = self.script("return seriousFaults()", &[]).await;
        let picture = self.screenshot(name);
        assert_eq!(faults, json!([]), "on {name}; see {}", picture.display());
    }
}
