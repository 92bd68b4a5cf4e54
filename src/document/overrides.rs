//! A curve's own settings, which overrule the document's field by field.
//!
//! The fields are held as JSON, so a setting that is added to a tool needs no code here.

use std::collections::BTreeSet;
use std::marker::PhantomData;

use serde::de::{self, DeserializeOwned};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Map, Value};

use super::layout::as_whole;
use super::{Document, Settings, Tool, excerpt};

type Object = Map<String, Value>;

/// The name of a field is quoted up to this many characters.
const NAME_LIMIT: usize = 40;

#[derive(Clone, Debug, PartialEq)]
struct Field {
    tool: Tool,
    name: String,
    /// For a field that is not saved while it has its default, `null` stands for that default.
    value: Value,
}

/// Some fields of the tools' settings, in the order of their tools and names.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Overrides(Vec<Field>);

impl Overrides {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether any field is one of `tool`'s.
    pub fn concerns(&self, tool: Tool) -> bool {
        self.0.iter().any(|field| field.tool == tool)
    }

    /// `base` with these fields in place of its own.
    pub fn over(&self, base: &Settings) -> Settings {
        let mut settings = base.clone();
        for fields in self.0.chunk_by(|a, b| a.tool == b.tool) {
            match fields[0].tool {
                Tool::Divide => overrule(&mut settings.divide, fields),
                Tool::Flatten => overrule(&mut settings.flatten, fields),
                Tool::Length => overrule(&mut settings.length, fields),
                Tool::Interpolate => overrule(&mut settings.interpolate, fields),
            }
        }
        settings
    }

    /// The fields in which `after` differs from `before`.
    pub fn between(before: &Settings, after: &Settings) -> Self {
        let mut fields = Vec::new();
        for tool in Tool::ALL {
            let [old, new] = [before, after].map(|settings| section(settings, tool));
            for name in old.keys().chain(new.keys()).collect::<BTreeSet<_>>() {
                let value = match (old.get(name), new.get(name)) {
                    (old, new) if old == new => continue,
                    (_, Some(value)) => value.clone(),
                    (Some(Value::Bool(was)), None) => Value::Bool(!was),
                    (_, None) => Value::Null,
                };
                let name = name.clone();
                fields.push(Field { tool, name, value });
            }
        }
        Self(fields)
    }

    /// Drops the fields that `other` has too.
    pub fn forget(&mut self, other: &Self) {
        self.0
            .retain(|own| other.0.iter().all(|field| field.key() != own.key()));
    }

    /// Drops all the fields of `tool`.
    #[cfg(feature = "gui")]
    pub fn forget_tool(&mut self, tool: Tool) {
        self.0.retain(|field| field.tool != tool);
    }

    /// Takes on the fields of `other`.
    pub fn extend(&mut self, other: &Self) {
        self.forget(other);
        self.0.extend_from_slice(&other.0);
        self.0.sort_by(|a, b| a.key().cmp(&b.key()));
    }

    /// Passes the fields through `change`, and gains no others.
    pub fn change(&mut self, change: impl FnOnce(&mut Settings)) {
        if self.is_empty() {
            return;
        }
        let before = self.over(&Settings::default());
        let mut after = before.clone();
        change(&mut after);
        let mut changed = Self::between(&before, &after);
        let is_own = |field: &Field| self.0.iter().any(|own| own.key() == field.key());
        changed.0.retain(is_own);
        self.extend(&changed);
    }

    /// Whether every field holds a value that its setting can have. A number that is not finite is none.
    pub(super) fn is_sound(&self) -> bool {
        self.0.iter().all(|Field { tool, name, value }| {
            let defaults = section(&Settings::default(), *tool);
            !value.is_null() || !defaults.contains_key(name) || {
                let read = Self(vec![Field {
                    tool: *tool,
                    name: name.clone(),
                    value: Value::Null,
                }]);
                section(&read.over(&Settings::default()), *tool).get(name) == Some(value)
            }
        })
    }

    pub(super) fn stored<T>(&self, tool: Tool) -> Option<Partial<T>> {
        let own = self.0.iter().filter(|field| field.tool == tool);
        let fields: Object = own
            .map(|field| (field.name.clone(), field.value.clone()))
            .collect();
        (!fields.is_empty()).then_some(Partial(fields, PhantomData))
    }

    pub(super) fn add_stored<T>(&mut self, tool: Tool, stored: Option<Partial<T>>) {
        let fields = stored.into_iter().flat_map(|partial| partial.0);
        let fields = fields.map(|(name, value)| Field { tool, name, value });
        self.extend(&Self(fields.collect()));
    }
}

impl Field {
    fn key(&self) -> (usize, &str) {
        (self.tool as usize, &self.name)
    }
}

impl Document {
    /// The settings that apply to the curve at `index`.
    pub fn settings_of(&self, index: usize) -> Settings {
        self.curves[index].overrides.over(&self.settings)
    }
}

fn section(settings: &Settings, tool: Tool) -> Object {
    match tool {
        Tool::Divide => object(&settings.divide),
        Tool::Flatten => object(&settings.flatten),
        Tool::Length => object(&settings.length),
        Tool::Interpolate => object(&settings.interpolate),
    }
}

fn object(settings: &impl Serialize) -> Object {
    let Ok(Value::Object(mut fields)) = serde_json::to_value(settings) else {
        return Object::new();
    };
    fields.values_mut().for_each(make_whole);
    fields
}

/// Makes 2.0 into 2, as saving does, so that a field reads back equal to itself.
fn make_whole(value: &mut Value) {
    match value {
        Value::Number(number) if number.is_f64() => {
            if let Some(whole) = number.as_f64().and_then(as_whole) {
                *value = whole.into();
            }
        }
        Value::Array(items) => items.iter_mut().for_each(make_whole),
        Value::Object(fields) => fields.values_mut().for_each(make_whole),
        _ => {}
    }
}

fn overrule<T: Default + Serialize + DeserializeOwned>(settings: &mut T, fields: &[Field]) {
    let mut merged = object(settings);
    for Field { name, value, .. } in fields {
        if value.is_null() && !object(&T::default()).contains_key(name) {
            merged.remove(name);
        } else {
            merged.insert(name.clone(), value.clone());
        }
    }
    // Each field was checked when it was read, or was taken from settings of this very type.
    if let Ok(merged) = T::deserialize(merged) {
        *settings = merged;
    }
}

/// Some of the fields of the settings `T`, as they stand in a file.
#[derive(Serialize)]
#[serde(transparent, bound = "")]
pub(super) struct Partial<T>(Object, #[serde(skip)] PhantomData<T>);

impl<'de, T: Default + Serialize + DeserializeOwned> Deserialize<'de> for Partial<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut fields = Object::deserialize(deserializer)?;
        for (name, value) in &mut fields {
            make_whole(value);
            let alone = Object::from_iter([(name.clone(), value.clone())]);
            let Err(cause) = T::deserialize(alone).map_err(|error| error.to_string()) else {
                continue;
            };
            let asks_for_default = value.is_null() && !object(&T::default()).contains_key(name);
            if !asks_for_default || cause.starts_with("unknown field") {
                let name = excerpt(name, NAME_LIMIT);
                return Err(de::Error::custom(format_args!("\"{name}\": {cause}")));
            }
        }
        Ok(Self(fields, PhantomData))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::{Samples, Spacing};

    fn read(own: &str) -> Result<Document, String> {
        let text = format!(
            r#"{{"version": 2, "settings": {{"divide": {{"count": 9, "n1": 2}}, "flatten": {{"arcs": true}}}},
            "curves": [{{"type": "bezier", "name": "rib", "points": [[0, 0], [1, 1]], {own}}}]}}"#
        );
        Document::from_json(&text).map_err(|fault| fault.to_string())
    }

    #[test]
    fn only_the_given_fields_overrule_even_when_they_hold_the_default() {
        let own = r#""divide": {"by": "arc", "n1": null}, "flatten": {"arcs": false}, "length": {"tolerance": null}"#;
        let settings = read(own).unwrap().settings_of(0);
        let divide = settings.divide;
        assert_eq!(
            (divide.count, divide.by, divide.n1),
            (9, Spacing::Arc, None)
        );
        assert!(!settings.flatten.arcs);
        assert_eq!(settings.length.tolerance, None);
    }

    #[test]
    fn a_faulty_field_is_refused_with_its_place() {
        for (own, words) in [
            (
                r#""divide": {"count": "six"}"#,
                r#""divide": "count": found"#,
            ),
            (
                r#""divide": {"count": null}"#,
                r#""divide": "count": found"#,
            ),
            (r#""length": {"cuont": null}"#, r#"unknown field "cuont""#),
            (r#""flatten": 3"#, "expected an object"),
        ] {
            let message = read(own).unwrap_err();
            assert!(
                message.starts_with(r#"line 2: curve 1 ("rib")"#),
                "{message}"
            );
            assert!(message.contains(words), "{message}");
        }
    }

    #[test]
    fn the_difference_of_any_two_settings_leads_from_one_to_the_other_and_survives_saving() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut any = || {
            let mut settings = Settings::default();
            settings.divide.count = random.usize(2..5);
            settings.divide.chord = f64::from(random.u8(1..5)) / 2.0;
            settings.divide.n1 = random.bool().then_some(1);
            settings.flatten.arcs = random.bool();
            let delta = random.bool().then_some(2.0);
            settings.flatten.samples = Samples::Linear { delta };
            settings.length.tolerance = random.bool().then_some(0.5);
            settings
        };
        let mut document = read(r#""hidden": false"#).unwrap();
        for _ in 0..100 {
            let wanted = any();
            document.settings = any();
            document.curves[0].overrides = Overrides::between(&document.settings, &wanted);
            assert_eq!(document.settings_of(0), wanted);
            assert_eq!(Document::from_json(&document.to_json()).unwrap(), document);
        }
    }

    #[test]
    fn scaling_a_curve_scales_its_own_lengths_and_adds_none() {
        let mut document = read(r#""divide": {"chord": 4, "count": 5}"#).unwrap();
        document.curves[0].scale(|length| 2.5 * length);
        let settings = document.settings_of(0);
        assert_eq!((settings.divide.chord, settings.divide.count), (10.0, 5));
        assert_eq!(settings.flatten, document.settings.flatten);
        let before = document.clone();
        document.curves[0]
            .overrides
            .change(|own| own.scale(|_| f64::INFINITY));
        assert!(!document.is_finite_since(&before));
    }
}
