//! Holds `src/` to the two rules of `docs/architecture.md`.
//!
//! 1. A folder uses only those above it in its table: one table for `src/`, and one for `src/editor/`.
//! 2. No files import each other in a circle.
//!
//! A file imports another when it names something that the other defines, in a `use` or in a path written out in
//! its code. A name that a parent re-exports counts for the file that defines it. Declaring a child with `mod`, or
//! re-exporting from it with `pub use`, is not an import. Test code is exempt from both rules.
//!
//! A module and the files within it are one unit, so a circle is allowed if one of its files contains all the others:
//! a child may use the types of the parent that calls it.

#[path = "architecture/imports.rs"]
mod imports;

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::Path;

use imports::{Graph, import_graph};

/// The import graph of the files given as `(path within src, text)`.
fn graph_of(files: &[(&str, &str)]) -> Graph {
    let owned = |(path, text): &(&str, &str)| (path.to_string(), text.to_string());
    import_graph(&files.iter().map(owned).collect())
}

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).expect(path)
}

fn project_graph() -> Graph {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut files = BTreeMap::new();
    let mut folders = vec![String::new()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(src.join(&folder)).expect("a folder") {
            let entry = entry.expect("a folder's entry");
            let path = format!("{folder}{}", entry.file_name().to_string_lossy());
            if entry.path().is_dir() {
                folders.push(path + "/");
            } else if path.ends_with(".rs") {
                files.insert(path.clone(), read(&format!("src/{path}")));
            }
        }
    }
    import_graph(&files)
}

/// The names in the first column of the table in `docs/architecture.md` that starts with `heading`.
fn table(heading: &str) -> Vec<String> {
    read("docs/architecture.md")
        .lines()
        .skip_while(|line| !line.starts_with(&format!("| {heading} |")))
        .take_while(|line| line.starts_with('|'))
        .filter_map(|row| Some(row.split('`').nth(1)?.to_owned()))
        .collect()
}

/// The imports within `parent` that go from a folder to one later in `order`, and the folders that `order` lacks.
fn layer_faults(graph: &Graph, parent: &str, order: &[String]) -> BTreeSet<String> {
    let folder = |file: &str| Some(file.strip_prefix(parent)?.split_once('/')?.0.to_owned());
    let rank = |file: &str| order.iter().position(|n| Some(n) == folder(file).as_ref());
    let mut faults = BTreeSet::new();
    for (file, imported) in graph {
        let Some(name) = folder(file) else { continue };
        let Some(own) = rank(file) else {
            faults.insert(format!("{parent}{name} is not in the table"));
            continue;
        };
        let below = imported.iter().filter(|other| rank(other) > Some(own));
        faults.extend(below.map(|other| format!("{file} uses {other}")));
    }
    faults
}

/// Whether `file` is the module `parent` or lies within it.
fn is_within(file: &str, parent: &str) -> bool {
    let folder = parent.trim_end_matches(".rs").trim_end_matches("/mod");
    file == parent || parent == "lib.rs" || file.starts_with(&format!("{folder}/"))
}

/// The shortest forbidden circle through each import that is on one, written as `a -> b -> a`.
fn circles(graph: &Graph) -> BTreeSet<String> {
    let through = |user: &str, used: &str| {
        let is_parent = |file: &str| is_within(user, file) && is_within(used, file);
        if is_parent(user) || is_parent(used) {
            return None;
        }
        let mut seen = BTreeSet::new();
        let mut routes = VecDeque::from([vec![user, used]]);
        while let Some(mut route) = routes.pop_front() {
            for next in &graph[route[route.len() - 1]] {
                if next == user {
                    // Starting from the first name makes a circle read the same from each of its files.
                    let first = (0..route.len()).min_by_key(|&at| route[at])?;
                    route.rotate_left(first);
                    return Some(format!("{} -> {}", route.join(" -> "), route[0]));
                }
                if !is_parent(next) && seen.insert(next) {
                    routes.push_back([&route[..], &[next.as_str()]].concat());
                }
            }
        }
        None
    };
    graph
        .iter()
        .flat_map(|(user, all)| all.iter().filter_map(|used| through(user, used)))
        .collect()
}

#[test]
fn no_folder_uses_one_below_it() {
    let graph = project_graph();
    let mut faults = layer_faults(&graph, "", &table("Folder"));
    faults.extend(layer_faults(&graph, "editor/", &table("Layer")));
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn widgets_know_no_document_and_the_model_has_no_widgets() {
    for (file, imported) in project_graph() {
        for other in imported {
            let allowed = if file.starts_with("editor/widgets/") {
                !other.starts_with("document/") && !other.starts_with("job/")
            } else if file.starts_with("editor/model/") {
                // Reading and writing numbers draws nothing.
                !other.starts_with("editor/widgets/") || other == "editor/widgets/number.rs"
            } else {
                true
            };
            assert!(allowed, "{file} uses {other}");
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let graph = project_graph();
    assert!(graph["editor/shell/app/mod.rs"].contains("editor/model/state.rs"));
    let circles = circles(&graph);
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn a_planted_circle_is_found_however_it_is_written() {
    let with_b = |b: &str| {
        circles(&graph_of(&[
            ("lib.rs", "mod top; pub use top::A;"),
            ("top/mod.rs", "mod a; mod b; pub use a::{A, A as Alias};"),
            ("top/a.rs", "use super::b::B; pub struct A(B);"),
            ("top/b.rs", &format!("pub struct B; {b}")),
        ]))
    };
    for b in [
        "use super::a::A;",
        "use super::A;",
        "use super::Alias as Other;",
        "use super::a::*;",
        "use crate::A;",
        "use crate::{top::{a::{self}}};",
        "use crate::top; fn f(_: top::A) {}",
        "fn f<'a>(_: &'a str) { let _ = '\"'; crate::top::a::A::new(); }",
        "mod inner { use super::super::A; }",
        "#[cfg(test)] use std::fmt; use super::A;",
    ] {
        let expected = "top/a.rs -> top/b.rs -> top/a.rs".to_owned();
        assert_eq!(with_b(b), BTreeSet::from([expected]), "{b}");
    }
    for b in [
        "",
        "/// See [`super::A`].\nstruct C;",
        "const TEXT: &str = r#\"\" super::A \"#;",
        "#[cfg(test)] mod tests { use crate::A; }",
    ] {
        assert_eq!(with_b(b), BTreeSet::new(), "{b}");
    }
}

#[test]
fn a_parent_may_share_with_its_child_but_not_with_a_neighbour() {
    let with_child = |child: &str| {
        Vec::from_iter(circles(&graph_of(&[
            ("lib.rs", "mod top; mod other;"),
            ("top/mod.rs", "mod child; use child::C; pub struct Shared;"),
            ("top/child.rs", &format!("pub struct C; {child}")),
            ("other.rs", "use crate::top::Shared; pub struct Other;"),
        ])))
    };
    assert!(with_child("use super::Shared;").is_empty());
    assert_eq!(
        with_child("use crate::other::Other;"),
        ["other.rs -> top/mod.rs -> top/child.rs -> other.rs"]
    );
}

#[test]
fn a_planted_use_of_a_later_layer_is_found() {
    let graph = graph_of(&[
        ("lib.rs", "mod first; mod second;"),
        ("first/mod.rs", "use crate::second::B;"),
        ("second/mod.rs", "pub struct B;"),
    ]);
    let faults = |order: &[&str]| {
        let order: Vec<String> = order.iter().map(|name| name.to_string()).collect();
        Vec::from_iter(layer_faults(&graph, "", &order))
    };
    assert!(faults(&["second", "first"]).is_empty());
    assert_eq!(
        faults(&["first", "second"]),
        ["first/mod.rs uses second/mod.rs"]
    );
    assert_eq!(faults(&["first"]), ["second is not in the table"]);
}
