//! Finds which source files import which, from their paths alone. It does not see method calls or expand macros.

use std::collections::{BTreeMap, BTreeSet};

/// For each file, the other files that it imports.
pub type Graph = BTreeMap<String, BTreeSet<String>>;

type ItemPath = Vec<String>;

/// Splits code into words, `::` and single marks, leaving out comments and literals.
fn tokens(mut code: &str) -> Vec<&str> {
    let mut found = Vec::new();
    while let Some(first) = code.chars().next() {
        let past = |from: usize, end: &str| {
            let at = code[from..].find(end);
            at.map_or(code.len(), |at| from + at + end.len())
        };
        let word = code.find(|c: char| !c.is_alphanumeric() && c != '_');
        let word = word.unwrap_or(code.len());
        let hashes = code[word..].bytes().take_while(|&b| b == b'#').count();
        let (length, keep) = if code.starts_with("//") {
            (past(2, "\n"), false)
        } else if code.starts_with("/*") {
            (past(2, "*/"), false)
        } else if matches!(&code[..word], "r" | "br") && code[word + hashes..].starts_with('"') {
            let end = format!("\"{}", "#".repeat(hashes));
            (past(word + hashes + 1, &end), false)
        } else if first == '"' {
            let mut at = 1;
            while code.as_bytes()[at] != b'"' {
                at += 1 + usize::from(code.as_bytes()[at] == b'\\');
            }
            (at + 1, false)
        } else if code.starts_with("'\\") {
            (past(3, "'"), false)
        } else if first == '\'' && code.chars().nth(2) == Some('\'') {
            (past(1, "'"), false)
        } else if code.starts_with("::") {
            (2, true)
        } else {
            (word.max(first.len_utf8()), !first.is_whitespace())
        };
        found.extend(keep.then_some(&code[..length]));
        code = &code[length..];
    }
    found
}

/// The number of tokens in the item, field or statement that `tokens` starts with.
fn item_length(tokens: &[&str]) -> usize {
    let mut depth = 0;
    let mut is_item = false;
    for (at, token) in tokens.iter().enumerate() {
        match *token {
            "fn" | "impl" | "struct" => is_item = true,
            "{" | "(" | "[" => depth += 1,
            "}" | ")" | "]" if depth == 0 => return at,
            "}" if depth == 1 => return at + 1,
            "}" | ")" | "]" => depth -= 1,
            ";" if depth == 0 => return at + 1,
            "," if depth == 0 && !is_item => return at + 1,
            _ => {}
        }
    }
    tokens.len()
}

/// Flattens the tree of a `use` into pairs of the name that is bound and the path that it stands for.
fn use_leaves(tree: &[&str]) -> Vec<(String, ItemPath)> {
    let mut leaves = Vec::new();
    let (mut path, mut prefixes) = (ItemPath::new(), vec![0]);
    let (mut name, mut renaming) = (None, false);
    for &token in tree {
        match token {
            "::" => {}
            "as" => renaming = true,
            "{" => {
                prefixes.push(path.len());
                name = None;
            }
            "," | "}" | ";" => {
                leaves.extend(name.take().map(|name| (name, path.clone())));
                prefixes.truncate(prefixes.len() - usize::from(token == "}"));
                path.truncate(prefixes[prefixes.len() - 1]);
                renaming = false;
            }
            "self" if !path.is_empty() => name = path.last().cloned(),
            _ => {
                if !renaming && token != "*" {
                    path.push(token.to_owned());
                }
                name = Some(token.to_owned());
            }
        }
    }
    leaves
}

/// A file, or a `mod` block within one.
#[derive(Default)]
struct Module {
    file: String,
    /// What its `use` items bind. A glob is bound to `*`.
    bindings: Vec<(String, ItemPath)>,
    /// The names of the items that it defines.
    defined: BTreeSet<String>,
    /// The paths that its code and its private `use` items name.
    mentions: BTreeSet<ItemPath>,
}

struct Crate<'a> {
    files: &'a BTreeMap<String, String>,
    modules: BTreeMap<ItemPath, Module>,
}

impl Crate<'_> {
    /// Reads the module at `path`, and those that it declares.
    fn read(&mut self, path: &[String], file: &str, code: &[&str]) {
        let mut module = Module {
            file: file.to_owned(),
            ..Module::default()
        };
        let mut at = 0;
        while at < code.len() {
            let rest = &code[at..];
            let previous = code[..at].last().copied().unwrap_or_default();
            at += match rest {
                ["#", "[", "cfg", "(", "test", ")", ..]
                | ["#", "[", "cfg", "(", "all", "(", "test", ..] => item_length(rest),
                ["pub", "(", ..] => rest.iter().take_while(|&&token| token != ")").count(),
                ["mod", name, next, ..] => {
                    let child = [path, &[name.to_string()]].concat();
                    let length = item_length(rest);
                    if *next == "{" {
                        self.read(&child, file, &rest[3..length - 1]);
                    } else {
                        let names = [".rs", "/mod.rs"].map(|end| child.join("/") + end);
                        let files = self.files;
                        let found = names.iter().find_map(|name| files.get_key_value(name));
                        let (file, text) = found.unwrap_or_else(|| panic!("no {names:?}"));
                        self.read(&child, file, &tokens(text));
                    }
                    length
                }
                ["use", next, ..] if *next != "<" => {
                    let end = rest.iter().take_while(|&&token| token != ";").count();
                    let leaves = use_leaves(&rest[1..=end]);
                    if !matches!(previous, "pub" | ")") {
                        let paths = leaves.iter().map(|(_, path)| path.clone());
                        module.mentions.extend(paths);
                    }
                    module.bindings.extend(leaves);
                    end
                }
                [word, ..] if word.starts_with(char::is_alphabetic) && previous != "." => {
                    let pairs = rest[1..].chunks_exact(2).take_while(|pair| pair[0] == "::");
                    let mut named = vec![word.to_string()];
                    named.extend(pairs.map(|pair| pair[1].to_owned()));
                    let length = 2 * named.len() - 1;
                    if let "fn" | "struct" | "enum" | "trait" | "type" | "const" | "static" =
                        previous
                    {
                        module.defined.insert(word.to_string());
                    } else if length > 1
                        || word.starts_with(char::is_uppercase)
                        || rest.get(1) == Some(&"(")
                    {
                        // Any other lone word is a local variable, a field or a keyword.
                        module.mentions.insert(named);
                    }
                    length
                }
                _ => 1,
            };
        }
        self.modules.insert(path.to_vec(), module);
    }

    /// The module that defines what `path` names, as seen from the module `from`. It is `None` outside the crate.
    fn resolve(&self, from: &[String], path: &[String], depth: usize) -> Option<ItemPath> {
        const LONGEST_CHAIN: usize = 16;
        let module = self.modules.get(from).filter(|_| depth < LONGEST_CHAIN)?;
        let Some((first, rest)) = path.split_first() else {
            return Some(from.to_vec());
        };
        let child = [from, std::slice::from_ref(first)].concat();
        let is_function = rest.is_empty() && module.defined.contains(first);
        match first.as_str() {
            "crate" => self.resolve(&[], rest, depth),
            "self" => self.resolve(from, rest, depth),
            "super" => self.resolve(from.split_last()?.1, rest, depth),
            _ if self.modules.contains_key(&child) && !is_function => {
                self.resolve(&child, rest, depth)
            }
            _ => {
                let follow = |target: &[String], rest: &[String]| {
                    self.resolve(from, &[target, rest].concat(), depth + 1)
                };
                let bound = module.bindings.iter().find(|(name, _)| name == first);
                let mut globs = module.bindings.iter().filter(|(name, _)| name == "*");
                match bound {
                    Some((_, target)) if !is_function => follow(target, rest),
                    _ if module.defined.contains(first) => Some(from.to_vec()),
                    _ => globs.find_map(|(_, target)| {
                        let source = follow(target, &[])?;
                        (source != from).then(|| self.resolve(&source, path, depth + 1))?
                    }),
                }
            }
        }
    }
}

/// The imports between the files that `lib.rs` declares. `files` holds each one's text by its path within `src`.
pub fn import_graph(files: &BTreeMap<String, String>) -> Graph {
    let mut whole = Crate {
        files,
        modules: BTreeMap::new(),
    };
    whole.read(&[], "lib.rs", &tokens(&files["lib.rs"]));
    let mut graph = Graph::new();
    for (path, module) in &whole.modules {
        let sources = module.mentions.iter();
        let sources = sources.filter_map(|named| whole.resolve(path, named, 0));
        let others = sources
            .map(|source| whole.modules[&source].file.clone())
            .filter(|file| *file != module.file);
        graph.entry(module.file.clone()).or_default().extend(others);
    }
    graph
}
