//! Keys: how they are given out, checked and limited.

use super::forum::{Forum, MODERATOR};
use super::routes::{Answer, error, ok};
use crate::stand_in::{Request, Response};
use anteroom_engine::model::Time;
use base64::Engine;
use chrono::TimeDelta;
use rsa::pkcs8::DecodePublicKey;
use serde_json::{Value, json};
use std::collections::BTreeMap;

pub const USER_CODE: &str = "WXYZ-2345";
const DEVICE_CODE: &str = "the-device-code";

#[derive(Default)]
pub struct Access {
    /// Each working key, and whose it is.
    pub keys: BTreeMap<String, i64>,
    pub issued: u32,
    pub calls: BTreeMap<String, Vec<Time>>,
    pub unlimited: bool,
    pub refusals: usize,
    /// Working keys are refused, as by a forum in the middle of a restore.
    pub refusing: bool,
    pub read_only_scopes: bool,
    /// The device sign-in under way, and the state that a poll reports.
    pub device: Option<(Value, Value)>,
}

impl Forum {
    pub fn issue_key(&mut self, kind: &str, user: i64) -> String {
        self.access.issued += 1;
        let key = format!("{kind}{:028x}", 0x5ec2_e700 + u64::from(self.access.issued));
        self.access.keys.insert(key.clone(), user);
        key
    }

    /// The key's owner. Reads count against the limits, and so do calls that fail later.
    pub fn authenticate(&mut self, request: &Request, path: &str) -> Result<i64, Response> {
        let (key, limits): (_, &[_]) = match (request.header("user-api-key"), request.header("api-key")) {
            (Some(key), _) if key.starts_with("user") => (key, &[(20, 60), (2_880, 86_400)]),
            (_, Some(key)) if key.starts_with("admin") => (key, &[(60, 60)]),
            _ => ("", &[]),
        };
        let named = |user: &i64| {
            !key.starts_with("admin") || request.header("api-username") == Some(&self.users[user].name)
        };
        let Some(user) = self.access.keys.get(key).copied().filter(named).filter(|_| !self.access.refusing)
        else {
            return Err(error(if path.starts_with("/admin/") { 404 } else { 403 }));
        };
        let calls = self.access.calls.entry(key.into()).or_default();
        for (allowed, seconds) in limits.iter().filter(|_| !self.access.unlimited) {
            let oldest = calls.len().checked_sub(*allowed).map(|index| calls[index]);
            let wait = oldest.map_or(0, |at| (at + TimeDelta::seconds(*seconds) - self.now).num_seconds());
            if wait > 0 {
                self.access.refusals += 1;
                let body = json!({"errors": ["Zu oft"], "error_type": "rate_limit", "extras": {"wait_seconds": wait}});
                return Err(Response::json(429, body).with_header("retry-after", wait));
            }
        }
        calls.push(self.now);
        Ok(user)
    }

    /// A new key for the first moderator, encrypted as the request asks. Old forums ignore the padding.
    pub fn seal(&mut self, request: &Value) -> String {
        assert_eq!(request["scopes"], "read,write");
        let public = rsa::PublicKey::from_public_key_pem(request["public_key"].as_str().unwrap()).unwrap();
        let key = self.issue_key("user", MODERATOR);
        let plain = json!({"key": key, "nonce": request["nonce"], "push": false, "api": 4}).to_string();
        let sealed = match !self.is_old() && request["padding"] == "oaep" {
            true => public.oaep_encrypt::<sha1::Sha1>(plain.as_bytes()),
            false => public.pkcs1v15_encrypt(plain.as_bytes()),
        };
        let text = base64::engine::general_purpose::STANDARD.encode(sealed.unwrap());
        text.as_bytes().chunks(60).map(|line| String::from_utf8_lossy(line) + "\n").collect()
    }

    pub fn start_device(&mut self, request: &Request) -> Answer {
        if self.access.read_only_scopes || !request.json().is_object() {
            return Err(error(403));
        }
        self.access.device = Some((request.json(), json!({"status": "authorization_pending"})));
        let page = format!("{}/user-api-key/activate", self.address);
        ok(json!({
            "device_code": DEVICE_CODE, "user_code": USER_CODE, "expires_in": 600, "interval": 1,
            "verification_uri_with_request": format!("{page}?request=q1"), "verification_uri": page,
        }))
    }

    /// Always a 200, and the key is handed over once.
    pub fn poll_device(&mut self, request: &Request) -> Answer {
        let device = self.access.device.clone().filter(|_| request.json()["device_code"] == DEVICE_CODE);
        self.access.device.take_if(|(_, state)| state["status"] == "authorized");
        ok(device.map_or(json!({"status": "expired_token"}), |(_, state)| state))
    }
}
