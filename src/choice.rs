//! A choice among a few named values, such as a method.

/// A value that the user picks from a list. [`choices!`] implements it.
pub(crate) trait NamedChoice: Copy + Send + Sync + 'static {
    /// The word for it on the command line and in results.
    fn name(self) -> &'static str;

    /// One line of help.
    fn about(self) -> &'static str;
}

/// Gives an enum its one table of names and help: a constant `ALL`, in the table's order, and
/// [`NamedChoice`]. A variant that is missing from the table does not compile.
macro_rules! choices {
    ($choice:ty { $($variant:ident => $name:literal, $about:literal;)+ }) => {
        impl $choice {
            pub(crate) const ALL: [Self; [$($name),+].len()] = [$(Self::$variant),+];
        }

        impl $crate::choice::NamedChoice for $choice {
            fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }

            fn about(self) -> &'static str {
                match self {
                    $(Self::$variant => $about,)+
                }
            }
        }
    };
}

pub(crate) use choices;
