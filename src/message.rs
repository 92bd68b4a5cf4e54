//! Errors and warnings as plain data, which each front end puts into its own words.
//!
//! What went wrong reads the same everywhere. What to do about it does not: the command line names
//! a flag and the editor a control. So a message holds its [`Remedy`] as a value, and a [`Wording`]
//! spells it out. A new remedy is a variant with its plain words here, and a line in the wording of
//! each front end that has something better to say.

use std::fmt;

use serde::{Deserialize, Serialize};

/// What the user can do about an error or a warning.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Remedy {
    ChooseEncoding,
    ChooseSeparator,
    ChooseDecimalMark,
    /// The reader cannot go on until it is told which of the two marks is meant.
    ChoosePointOrComma,
    ChooseColumns,
    /// Several columns have one heading.
    NumberColumns,
    /// Naming the columns overrules a doubt about a table's shape.
    ConfirmColumns,
    /// Some columns were left out, which may well be right. Its words begin with their own comma.
    OtherColumns,
    /// The columns, counted from 1, that were probably meant.
    UseColumns {
        x: usize,
        y: usize,
    },
    /// Read the blocks between empty rows as curves of their own.
    SplitAtBlankRows,
    /// Read them as one curve.
    SkipBlankRows,
    ChooseSheet,
    OmitInvisible,
    ChoosePixelsPerInch,
    /// Join ends that are this far apart.
    WidenJoinGap(f64),
    CutInsideFirst,
    NameUnit,
    /// Name the unit that a conversion starts from.
    NameSourceUnit,
    GiveFeed,
    ProbeMore,
    /// Flatten by a method that keeps within the tolerance.
    UseBoundedMethod,
    UseCubicSpline,
    /// Make a template smaller. `larger` is whether there is a larger paper.
    UseFewerSheets {
        larger: bool,
    },
}

impl Remedy {
    /// Words that name no flag and no control. They end the message's sentence.
    pub fn plain(self) -> String {
        match self {
            Self::ChooseEncoding => "choose the encoding",
            Self::ChooseSeparator => "choose the separator",
            Self::ChooseDecimalMark | Self::ChoosePointOrComma => "choose the decimal mark",
            Self::ChooseColumns => "choose the columns",
            Self::NumberColumns => "choose them by number",
            Self::ConfirmColumns => "choose the columns to read it as it is",
            Self::OtherColumns => "",
            Self::UseColumns { x, y } => return format!("choose columns {x},{y}"),
            Self::SplitAtBlankRows => "split at empty rows if they are separate curves",
            Self::SkipBlankRows => "skip empty rows if they are one curve",
            Self::ChooseSheet => "choose the sheet",
            Self::OmitInvisible => "read visible shapes only to leave that out",
            Self::ChoosePixelsPerInch => {
                "choose another number of pixels to the inch if that is wrong"
            }
            Self::WidenJoinGap(gap) => return format!("a gap of {gap} would close it"),
            Self::CutInsideFirst => "cut inside first to keep the part in place",
            Self::NameUnit | Self::NameSourceUnit => "choose what they are drawn in",
            Self::UseFewerSheets { larger } => {
                let paper = if larger { "choose A3 paper, " } else { "" };
                return format!("check its unit, {paper}or export fewer curves at a time");
            }
            Self::GiveFeed => "give the feed",
            Self::ProbeMore => "raise s, change q or lower alpha",
            Self::UseBoundedMethod => "the methods minimal and fast never are",
            Self::UseCubicSpline => "choose degree 3 if the file is for it",
        }
        .to_owned()
    }

    /// Whether it asks for a table's decimal mark.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn concerns_decimal_mark(self) -> bool {
        matches!(self, Self::ChooseDecimalMark | Self::ChoosePointOrComma)
    }

    /// Whether it asks for a table's columns.
    #[cfg_attr(not(feature = "gui"), allow(dead_code))]
    pub fn concerns_columns(self) -> bool {
        matches!(
            self,
            Self::ChooseColumns
                | Self::NumberColumns
                | Self::ConfirmColumns
                | Self::OtherColumns
                | Self::UseColumns { .. }
        )
    }
}

/// An option that a message refers to by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Setting {
    Feed,
    Depth,
    SafeHeight,
    PlungeFeed,
    Spindle,
    Laser,
    Blend,
}

impl Setting {
    /// A name that is no flag and no control.
    pub fn plain(self) -> &'static str {
        match self {
            Self::Feed => "the feed",
            Self::Depth => "the depth",
            Self::SafeHeight => "the safe height",
            Self::PlungeFeed => "the plunge feed",
            Self::Spindle => "the spindle's speed",
            Self::Blend => "the blend",
            Self::Laser => "the laser's power",
        }
    }
}

/// One front end's words for remedies and settings.
pub(crate) struct Wording {
    pub remedy: fn(Remedy) -> String,
    pub setting: fn(Setting) -> &'static str,
}

impl Wording {
    /// The words of the library and of written files.
    pub const PLAIN: Self = Self {
        remedy: Remedy::plain,
        setting: Setting::plain,
    };

    /// `text`, followed by the words for `remedy` if there is one.
    pub fn with_remedy(&self, text: &str, remedy: Option<Remedy>) -> String {
        text.to_owned() + &remedy.map(self.remedy).unwrap_or_default()
    }
}

/// An error or a warning that can be told in any front end's words.
pub(crate) trait Worded {
    fn worded(&self, wording: &Wording) -> String;
}

/// A warning that no code needs to tell from another, except by its remedy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Message {
    /// The sentence up to its remedy, with the punctuation and the space before that.
    pub text: String,
    pub remedy: Option<Remedy>,
}

impl Message {
    /// Whether it is a doubt about the input's size, which naming its unit settles.
    pub fn doubts_unit(&self) -> bool {
        matches!(
            self.remedy,
            Some(Remedy::NameUnit | Remedy::ChoosePixelsPerInch)
        )
    }

    pub fn with_remedy(text: impl Into<String>, remedy: Remedy) -> Self {
        Self {
            text: text.into(),
            remedy: Some(remedy),
        }
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self { text, remedy: None }
    }
}

impl Worded for Message {
    fn worded(&self, wording: &Wording) -> String {
        wording.with_remedy(&self.text, self.remedy)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.worded(&Wording::PLAIN))
    }
}
