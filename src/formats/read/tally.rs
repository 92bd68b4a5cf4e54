//! The count of what a drawing holds and the document does not.

use std::collections::BTreeMap;

/// A kind of thing that a reader passes over. Warnings come in the order of the kinds.
pub(crate) trait Kind: Copy + Ord {
    /// The subject in the singular and in the plural, and what became of it.
    fn words(self) -> [&'static str; 3];
}

/// Each kind's count, and the place of its first case.
pub(crate) struct Tally<K>(BTreeMap<K, (usize, String)>);

impl<K> Default for Tally<K> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<K: Kind> Tally<K> {
    /// Finding a line can read the whole file, so `place` is asked for the first case alone.
    pub fn count_with(&mut self, kind: K, place: impl FnOnce() -> String) {
        self.0.entry(kind).or_insert_with(|| (0, place())).0 += 1;
    }

    pub fn warnings(&self) -> Vec<String> {
        let warning = |(kind, (count, place)): (&K, &(usize, String))| match (kind.words(), count) {
            ([one, _, fate], 1) => format!("1 {one} ({place}) was {fate}"),
            ([_, many, fate], _) => format!("{count} {many} (first, {place}) were {fate}"),
        };
        self.0.iter().map(warning).collect()
    }
}
