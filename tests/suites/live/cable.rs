//! A relay on loopback between the window and a real server, which a test unplugs to go offline.

use anteroom_tests::window::Window;
use std::net::SocketAddr;
use tokio::net::{TcpSocket, TcpStream};
use tokio::task::{JoinHandle, JoinSet};
use url::Url;

pub struct Cable {
    near: SocketAddr,
    far: Vec<SocketAddr>,
    relay: JoinHandle<()>,
}

fn relay(near: SocketAddr, far: Vec<SocketAddr>) -> (SocketAddr, JoinHandle<()>) {
    let socket = TcpSocket::new_v4().unwrap();
    socket.set_reuseaddr(true).unwrap();
    socket.bind(near).unwrap();
    let listener = socket.listen(64).unwrap();
    let near = listener.local_addr().unwrap();
    let relay = async move {
        let mut connections = JoinSet::new();
        while let Ok((mut client, _)) = listener.accept().await {
            let mut server = TcpStream::connect(&far[..]).await.unwrap();
            connections.spawn(async move { tokio::io::copy_bidirectional(&mut client, &mut server).await });
        }
    };
    (near, tokio::spawn(relay))
}

impl Cable {
    pub fn to(server: &Url) -> Self {
        let far = server.socket_addrs(|| None).unwrap();
        let (near, relay) = relay(([127, 0, 0, 1], 0).into(), far.clone());
        Self { near, far, relay }
    }

    /// Begins to connect the server in the window.
    pub async fn connect(&self, window: &Window) {
        window.click("Connect a server").await;
        window.fill("Server address", &self.near.to_string()).await;
        window.click("Continue").await;
    }

    pub async fn unplug(&mut self, window: &Window) {
        self.relay.abort();
        (&mut self.relay).await.ok();
        window.click("Sync now").await;
        window.see_in("nav", "Offline").await;
    }

    /// Returns once everything that waited has been sent.
    pub async fn plug_in(&mut self, window: &Window) {
        self.relay = relay(self.near, self.far.clone()).1;
        window.click("Sync now").await;
        all_sent(window).await;
    }
}

pub async fn all_sent(window: &Window) {
    let empty =
        async || (window.call("outbox", serde_json::json!({})).await == serde_json::json!([])).then_some(());
    window.until("an empty outbox", empty).await;
}
