//! A write that cannot finish leaves the old file whole.
#![cfg(test)]
#![cfg(unix)]

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_chordline");
const OLD: &str = "earlier work";

/// A folder with a line to divide, and an old result in `out`.
fn desk() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let line = r#"{"version": 1, "curves": [{"type": "bezier", "points": [[0, 0], [30, 41]]}]}"#;
    fs::write(folder.path().join("in.json"), line).unwrap();
    fs::create_dir(folder.path().join("out")).unwrap();
    fs::write(folder.path().join("out/points.csv"), OLD).unwrap();
    folder
}

fn divide<'a>(command: &'a mut Command, folder: &Path, count: &str) -> &'a mut Command {
    command
        .args([
            "divide",
            "in.json",
            "--by",
            "parameter",
            "-n",
            count,
            "-o",
            "out/points.csv",
        ])
        .current_dir(folder)
}

fn assert_refused_and_whole(command: &mut Command, folder: &Path) {
    let done = command.output().unwrap();
    let message = String::from_utf8(done.stderr).unwrap();
    assert!(
        done.status.code() == Some(1) && message.contains("cannot write out/points.csv"),
        "{message}"
    );
    assert_eq!(
        fs::read_to_string(folder.join("out/points.csv")).unwrap(),
        OLD
    );
    assert_eq!(fs::read_dir(folder.join("out")).unwrap().count(), 1);
}

#[test]
fn when_there_is_no_room() {
    // A limit on the size of files fails a write part of the way through, as a full disk does.
    let (folder, mut shell) = (desk(), Command::new("sh"));
    shell.args([
        "-c",
        "trap '' XFSZ; ulimit -f 8; exec \"$0\" \"$@\"",
        PROGRAM,
    ]);
    assert_refused_and_whole(divide(&mut shell, folder.path(), "5000"), folder.path());
}

#[test]
fn when_the_folder_is_read_only() {
    let folder = desk();
    let allow = |path: &str, mode| {
        fs::set_permissions(folder.path().join(path), Permissions::from_mode(mode)).unwrap()
    };
    let mut command = Command::new(PROGRAM);
    // Root may write anywhere, so then the program runs as nobody, from a copy that nobody can reach.
    if fs::metadata(folder.path()).unwrap().uid() == 0 {
        assert!(
            Command::new("cp")
                .arg(PROGRAM)
                .arg(folder.path().join("chordline"))
                .status()
                .unwrap()
                .success()
        );
        command = Command::new(folder.path().join("chordline"));
        command.uid(65534);
        [".", "chordline", "in.json"]
            .into_iter()
            .for_each(|path| allow(path, 0o755));
    }
    allow("out", 0o555);
    assert_refused_and_whole(divide(&mut command, folder.path(), "5"), folder.path());
    allow("out", 0o755);
}

#[test]
fn when_the_program_is_ended_in_mid_write() {
    let folder = desk();
    let mut child = divide(&mut Command::new(PROGRAM), folder.path(), "2000000")
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let size = |entry: std::io::Result<fs::DirEntry>| {
        entry
            .and_then(|entry| entry.metadata())
            .map_or(0, |about| about.len())
    };
    while !fs::read_dir(folder.path().join("out"))
        .unwrap()
        .any(|entry| size(entry) > 1000)
    {
        assert!(
            child.try_wait().unwrap().is_none(),
            "it ended before it wrote"
        );
    }
    child.kill().unwrap();
    child.wait().unwrap();
    // On a busy machine the write may have finished first. Then the file is the new one, and whole too.
    let text = fs::read_to_string(folder.path().join("out/points.csv")).unwrap();
    assert!(
        text == OLD || text.lines().count() == 2_000_002,
        "the file has {} bytes",
        text.len()
    );
}
