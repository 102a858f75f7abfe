//! Where pictures come from, and where they are kept.

mod fetching;
mod keeping;

use crate::evidence::Scene;
use anteroom_desk::pictures::{Picture, PicturePlace};
use anteroom_tests::stand_in::StandIn;

/// A stranger's reported post with a picture.
struct Posted {
    account: String,
    post: String,
    report: String,
}

fn posted(server: &dyn StandIn, name: &str, copy: &str, original: &str) -> Posted {
    let account = server.add_stranger(name);
    let post = server.add_post(&account, None, &format!("A picture by {name}"));
    assert!(server.attach_picture(&post, copy, original));
    let report = server.add_report(&server.add_member(&format!("member_{name}")), &post, true);
    Posted { account, post, report }
}

/// Its `data:` address, or why there is none.
async fn picture(scene: &Scene, account: &str, place: PicturePlace) -> Result<String, String> {
    match scene.host.picture(scene.target(account), place).await.unwrap() {
        Picture::Shown { data } => Ok(data),
        Picture::Missing { why } => Err(why),
        other => panic!("{other:?}"),
    }
}

impl Posted {
    async fn picture(&self, scene: &Scene) -> Result<String, String> {
        picture(scene, &self.account, PicturePlace::Post { post: self.post.as_str().into(), index: 0 }).await
    }
}
