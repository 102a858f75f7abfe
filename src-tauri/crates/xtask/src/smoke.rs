//! `cargo xtask smoke`: does a built `anteroom` do its main job on this system?

use crate::shell::Outcome;
use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;

const POSTS: &str = "id,author,date,content\r\n\
                     1,newt,2020-05-01,Scarlet runners climb best\r\n\
                     2,zoë,2020-05-02,Borlotti want more sun\r\n";

/// `program` is the command that starts it, such as `wine anteroom.exe`.
pub fn run(program: &[impl AsRef<OsStr>]) -> Outcome {
    // People's folders have spaces and accents.
    let folder = std::env::temp_dir().join(format!("anteroom smoke é {}", std::process::id()));
    std::fs::create_dir(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let outcome = main_job(program, &folder);
    std::fs::remove_dir_all(&folder).ok();
    outcome
}

fn main_job(program: &[impl AsRef<OsStr>], folder: &Path) -> Outcome {
    let save = |name, content| std::fs::write(folder.join(name), content).map_err(|error| error.to_string());
    let expect = |arguments: &str, status: i32, words: &str| -> Outcome {
        let mut command = Command::new(&program[0]);
        command.args(&program[1..]).args(["--data-dir", "data"]).args(arguments.split(' '));
        let ran =
            command.current_dir(folder).output().map_err(|error| format!("it did not start: {error}"))?;
        let said = String::from_utf8_lossy(&[ran.stdout, ran.stderr].concat()).into_owned();
        if ran.status.code() != Some(status) || !said.contains(words) {
            return Err(format!(
                "`anteroom {arguments}` should say \"{words}\", and gave {}:\n{said}",
                ran.status
            ));
        }
        eprintln!("ok  anteroom {arguments}");
        Ok(())
    };
    save("posts.csv", POSTS)?;
    save("policy.toml", "[approval]\r\nenabled = true\r\n")?;
    expect("import posts.csv --community Garden --policy policy.toml", 0, "2 posts")?;
    expect("queue", 0, "2 open cases")?;
    expect("approve Garden zoë", 0, "Decision 1: Approved zoë")?;
    expect("queue", 0, "1 open case")?;
    expect("undo 1", 0, "Undid")?;
    expect("queue", 0, "2 open cases")?;

    expect("backup garden.backup", 0, "Backed up")?;
    expect("backup garden.backup", 0, "Backed up")?;
    expect("backup posts.csv", 2, "not an Anteroom backup")?;
    expect("spam Garden newt", 0, "Marked newt")?;
    expect("restore garden.backup", 0, "Restored")?;
    expect("queue", 0, "2 open cases")?;
    expect("erase Garden newt --confirm", 0, "Erased")?;
    expect("queue", 0, "1 open case")?;

    save("data/anteroom.db", "This is no database, however long it goes on.")?;
    expect("queue", 1, "damaged")?;
    expect("restore garden.backup", 0, "Restored")?;
    expect("queue", 0, "2 open cases")?;
    expect("practice", 0, "")?;
    expect("sync", 0, "Garden")
}
