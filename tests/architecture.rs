//! Each folder of `src/` uses only those above it in the table of `docs/architecture.md`. Tests may use any.

use std::fs;
use std::io::Result;
use std::path::{Path, PathBuf};

fn sources(folder: &Path, found: &mut Vec<PathBuf>) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        match entry?.path() {
            path if path.is_dir() => sources(&path, found)?,
            path if path
                .file_name()
                .is_some_and(|name| name.to_string_lossy().contains("test")) => {}
            path => found.push(path),
        }
    }
    Ok(())
}

/// The first name of each path that starts at the crate's root, also within `crate::{a, b::{c, d}}`.
fn roots(code: &str) -> Vec<&str> {
    let mut names = Vec::new();
    for rest in code.split("crate::").skip(1) {
        let mut depth = 0;
        for (at, character) in rest.char_indices() {
            if at == 0 || (depth == 1 && rest[..at].ends_with(['{', ','])) {
                names.extend(
                    rest[at..]
                        .trim_start()
                        .split(|c: char| !c.is_alphanumeric())
                        .next(),
                );
            }
            depth += i32::from(character == '{') - i32::from(character == '}');
            if depth == 0 {
                break;
            }
        }
    }
    names
}

#[test]
fn no_folder_uses_one_below_it() -> Result<()> {
    assert_eq!(
        roots("crate::a::b; crate::{c, d::{e, f}, g};"),
        ["a", "", "c", "d", "g"]
    );
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("docs/architecture.md"))?;
    let rows = page
        .lines()
        .skip_while(|line| !line.starts_with("| Folder"))
        .take_while(|line| line.starts_with('|'));
    let order: Vec<&str> = rows.filter_map(|row| row.split('`').nth(1)).collect();
    for entry in fs::read_dir(root.join("src"))? {
        let folder = entry?.path();
        if !folder.is_dir() {
            continue;
        }
        let place = order.iter().position(|name| folder.ends_with(name));
        let below = &order
            [place.unwrap_or_else(|| panic!("{} is not in the table", folder.display())) + 1..];
        let mut files = Vec::new();
        sources(&folder, &mut files)?;
        for file in files {
            let text = fs::read_to_string(&file)?;
            let used = roots(&text).into_iter().find(|name| below.contains(name));
            assert_eq!(used, None, "in {}", file.display());
        }
    }
    Ok(())
}
