//! Registering an application and signing in. The first moderator is signed in at the browser, and consents at once.

use super::routes::{Answer, error, field, ok};
use super::world::{MODERATOR, World};
use crate::stand_in::{Request, Response};
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use serde_json::json;
use sha2::{Digest, Sha256};
use std::collections::HashMap;

#[derive(Default)]
pub struct Grants {
    /// By client id: the registration.
    pub apps: HashMap<String, Request>,
    /// By code: the request that it answered.
    codes: HashMap<String, Request>,
}

fn secret_of(client: &str) -> String {
    format!("stand-in-secret-of-{client}")
}

impl World {
    fn client_of(&self, request: &Request) -> Option<String> {
        let client = field(request, "client_id").filter(|client| self.oauth.apps.contains_key(client));
        client.filter(|client| field(request, "client_secret") == Some(secret_of(client)))
    }

    pub fn register(&mut self, request: &Request) -> Answer {
        if self.is_gotosocial() && request.json()["redirect_uris"].is_array() {
            return Err(error(400));
        }
        let client = format!("client-{}", self.serial());
        self.oauth.apps.insert(client.clone(), request.clone());
        ok(json!({ "client_id": client, "client_secret": secret_of(&client) }))
    }

    pub fn authorize(&mut self, request: &Request) -> Answer {
        let asked = |name| request.param(name).unwrap_or_default();
        let app = self.oauth.apps.get(&asked("client_id")).ok_or_else(|| error(400))?;
        let registered = |name| field(app, name).unwrap_or_default();
        let redirect = asked("redirect_uri");
        let sound = registered("redirect_uris").lines().any(|uri| uri == redirect)
            && asked("scope").split(' ').all(|scope| registered("scopes").split(' ').any(|own| own == scope))
            && asked("response_type") == "code"
            && asked("code_challenge_method") == "S256";
        if !sound {
            return Err(error(400));
        }
        let code = format!("code-{}", self.serial());
        self.oauth.codes.insert(code.clone(), request.clone());
        if redirect.starts_with("urn:") {
            return Ok(Response::text(200, "text/plain", &code));
        }
        let back = url::Url::parse_with_params(&redirect, [("code", code), ("state", asked("state"))]);
        Ok(Response::text(302, "text/html", "").with_header("location", back.map_err(|_| error(400))?))
    }

    pub fn exchange(&mut self, request: &Request) -> Answer {
        let client = self.client_of(request).ok_or_else(|| error(401))?;
        let invalid = || Response::json(400, json!({ "error": "invalid_grant" }));
        let asked =
            field(request, "code").and_then(|code| self.oauth.codes.remove(&code)).ok_or_else(invalid)?;
        let verifier = field(request, "code_verifier").unwrap_or_default();
        let challenge = BASE64_URL_SAFE_NO_PAD.encode(Sha256::digest(verifier.as_bytes()));
        let proven = self.is_gotosocial() || asked.param("code_challenge") == Some(challenge);
        if !proven
            || ["client_id", "redirect_uri"].iter().any(|name| asked.param(name) != field(request, name))
        {
            return Err(invalid());
        }
        let scope = asked.param("scope").unwrap_or_default();
        // Mastodon hands the same application the same token again.
        let mut standing = self.tokens.iter().filter(|(_, token)| !token.revoked && !self.is_gotosocial());
        let earlier =
            standing.find(|(_, token)| token.client.as_ref() == Some(&client) && token.scopes == scope);
        let earlier = earlier.map(|(text, _)| text.clone());
        let token = earlier.unwrap_or_else(|| self.add_token(MODERATOR, &scope, Some(client)));
        ok(json!({ "access_token": token, "token_type": "Bearer", "scope": scope }))
    }

    /// Any token may ask. A token made by hand has its application's scopes.
    pub fn application(&self, request: &Request) -> Answer {
        let token = request.header("authorization").and_then(|header| header.strip_prefix("Bearer "));
        let token = token.and_then(|token| self.tokens.get(token)).filter(|token| !token.revoked);
        let token = token.ok_or_else(|| error(401))?;
        let app = token.client.as_ref().and_then(|client| self.oauth.apps.get(client));
        let scopes = app.and_then(|app| field(app, "scopes")).unwrap_or_else(|| token.scopes.clone());
        ok(json!({ "name": "An app", "scopes": scopes.split(' ').collect::<Vec<_>>() }))
    }

    pub fn revoke(&mut self, request: &Request) -> Answer {
        let client =
            self.client_of(request).ok_or_else(|| error(if self.is_gotosocial() { 401 } else { 403 }))?;
        match field(request, "token").and_then(|token| self.tokens.get_mut(&token)) {
            Some(token) if token.client != Some(client) => return Err(error(403)),
            token => token.into_iter().for_each(|token| token.revoked = true),
        }
        ok(json!({}))
    }
}
