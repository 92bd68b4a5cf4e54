//! Every colour, gap and type size of the editor, for a light and a dark theme.

use eframe::egui::{
    Color32, Context, CornerRadius, FontDefinitions, FontFamily, FontId, Frame, Margin, Response,
    RichText, Shadow, Slider, Stroke, Style, TextStyle, Theme, Ui, Visuals, style::HandleShape,
    vec2,
};

/// The gap between things that belong together.
pub(crate) const GAP: f32 = 6.0;
/// The gap between groups, and round the contents of a panel.
pub(crate) const WIDE_GAP: f32 = 12.0;
/// The height of a button, a field or a row of a list.
pub(crate) const ROW_HEIGHT: f32 = 24.0;
/// The width of a dialog that asks one question.
pub(crate) const DIALOG_WIDTH: f32 = 460.0;
/// The rounding of a widget's corners.
pub(crate) const ROUNDING: u8 = 5;
/// The width of the current curve and of a result.
pub(crate) const THICK_LINE: f32 = 2.0;
/// The width of a line that is drawn over the current curve and hides it.
pub(crate) const BOLD_LINE: f32 = 3.0;
/// The width of every other curve.
pub(crate) const LINE: f32 = 1.3;
/// The width of grid lines, borders and control polygons.
pub(crate) const THIN_LINE: f32 = 1.0;
/// Half the width of a control point's handle.
pub(crate) const HANDLE: f32 = 4.5;
/// The opacity of a result that answers an older document.
pub(crate) const STALE_OPACITY: f32 = 0.35;
/// The size of a lesson's words: at a desk, and on a projector.
pub(crate) const LESSON_TEXT: [f32; 2] = [17.0, 22.0];
/// The share of the accent colour in the ground of a lesson's card.
pub(crate) const TINT: f32 = 0.09;

const SMALL_TEXT: f32 = 11.5;
const BODY_TEXT: f32 = 13.0;
const SECTION_TEXT: f32 = 14.5;
const CODE_TEXT: f32 = 12.0;
const HEADING_TEXT: f32 = 17.0;
const HEADLINE_TEXT: f32 = 20.0;

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

/// One colour for each meaning, the same in every view.
///
/// The hues follow Okabe and Ito's set, which stays distinct under the common kinds of colour blindness.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Palette {
    /// The current curve.
    pub curve: Color32,
    /// All other curves.
    pub other_curve: Color32,
    /// Control points and their polygon.
    pub control: Color32,
    /// What is selected or under the pointer.
    pub selection: Color32,
    /// The answer of a tool.
    pub result: Color32,
    /// The circular arcs of an answer that has lines too.
    pub arc: Color32,
    /// The tree that grows from the curve's start.
    pub forward: Color32,
    /// The tree that grows from the curve's end.
    pub backward: Color32,
    /// A part of a curve along which curvature rises.
    pub rising: Color32,
    /// A part along which it falls.
    pub falling: Color32,
    /// What is over tolerance or wrong.
    pub over: Color32,
    /// Another answer, on show for comparison.
    pub comparison: Color32,
    /// The room that a tolerance allows.
    pub tolerance: Color32,
    /// Grid lines.
    pub grid: Color32,
    /// The main action, and the widget that has the keyboard.
    pub accent: Color32,
    /// Text and marks of second rank.
    pub faint: Color32,
    /// The canvas and the charts.
    pub background: Color32,
}

impl Palette {
    const LIGHT: Self = Self {
        curve: rgb(0x1c2430),
        other_curve: rgb(0x7f8a99),
        control: rgb(0x66728a),
        selection: rgb(0xe69500),
        result: rgb(0x0072c6),
        arc: rgb(0xc2308f),
        forward: rgb(0x009168),
        backward: rgb(0xbb5a98),
        rising: rgb(0x009e73),
        falling: rgb(0x9a4fc4),
        over: rgb(0xc94700),
        comparison: rgb(0x7a6a00),
        tolerance: rgb(0x5a8f9c),
        grid: rgb(0xe2e6ec),
        accent: rgb(0x0069bd),
        faint: rgb(0x636e7d),
        background: rgb(0xffffff),
    };

    const DARK: Self = Self {
        curve: rgb(0xe9edf3),
        other_curve: rgb(0x7c8696),
        control: rgb(0x929db4),
        selection: rgb(0xf5b73d),
        result: rgb(0x56b4e9),
        arc: rgb(0xf58fd0),
        forward: rgb(0x2fc79a),
        backward: rgb(0xdd8cbb),
        rising: rgb(0x3ad6a0),
        falling: rgb(0xc79bf2),
        over: rgb(0xff7b47),
        comparison: rgb(0xc9d66b),
        tolerance: rgb(0x6fa3b0),
        grid: rgb(0x292e37),
        accent: rgb(0x56b4e9),
        faint: rgb(0x97a1b0),
        background: rgb(0x14171c),
    };

    /// The colours for series in a chart that differ only in a setting. None of them is the colour of a fault.
    pub(crate) fn series(&self) -> [Color32; 5] {
        [
            self.result,
            self.forward,
            self.backward,
            self.curve,
            self.other_curve,
        ]
    }

    /// The palette that goes with `visuals`.
    pub(crate) fn of(visuals: &Visuals) -> Self {
        if visuals.dark_mode {
            Self::DARK
        } else {
            Self::LIGHT
        }
    }
}

/// The colours of panels and widgets, which carry no meaning.
struct Surfaces {
    text: Color32,
    /// Titles, and the widget in use.
    strong_text: Color32,
    /// The menu bar and the status bar, which frame the panels.
    bar: Color32,
    panel: Color32,
    popup: Color32,
    border: Color32,
    button: Color32,
    hovered: Color32,
    selected: Color32,
    selected_text: Color32,
    warning: Color32,
    shadow: Color32,
}

impl Surfaces {
    const LIGHT: Self = Self {
        text: rgb(0x1f2733),
        strong_text: rgb(0x000000),
        bar: rgb(0xedf0f4),
        panel: rgb(0xf8f9fb),
        popup: rgb(0xffffff),
        border: rgb(0xdadfe6),
        button: rgb(0xeceff4),
        hovered: rgb(0xdde3eb),
        selected: rgb(0xcde4f9),
        selected_text: rgb(0x004a88),
        warning: rgb(0x955c00),
        shadow: Color32::from_black_alpha(30),
    };

    const DARK: Self = Self {
        text: rgb(0xd7dce5),
        strong_text: rgb(0xffffff),
        bar: rgb(0x242932),
        panel: rgb(0x1d2128),
        popup: rgb(0x242932),
        border: rgb(0x343b46),
        button: rgb(0x2a303a),
        hovered: rgb(0x3a424f),
        selected: rgb(0x1d4a6b),
        selected_text: rgb(0xc9e8ff),
        warning: rgb(0xf5b73d),
        shadow: Color32::from_black_alpha(100),
    };
}

/// Gives `context` the editor's fonts and both of its themes.
pub(crate) fn install(context: &Context) {
    let mut fonts = FontDefinitions::default();
    // The proportional font has no arrows and few mathematical signs.
    fonts
        .families
        .entry(FontFamily::Proportional)
        .or_default()
        .push("Hack".to_owned());
    context.set_fonts(fonts);
    context.all_styles_mut(set_sizes);
    context.set_visuals_of(Theme::Light, visuals(Visuals::light(), &Surfaces::LIGHT));
    context.set_visuals_of(Theme::Dark, visuals(Visuals::dark(), &Surfaces::DARK));
}

fn set_sizes(style: &mut Style) {
    style.text_styles.extend([
        (TextStyle::Small, FontId::proportional(SMALL_TEXT)),
        (TextStyle::Body, FontId::proportional(BODY_TEXT)),
        (TextStyle::Button, FontId::proportional(BODY_TEXT)),
        (TextStyle::Monospace, FontId::monospace(CODE_TEXT)),
        (TextStyle::Heading, FontId::proportional(HEADING_TEXT)),
    ]);
    style.interaction.selectable_labels = false;
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(GAP, GAP);
    spacing.button_padding = vec2(8.0, 3.0);
    spacing.interact_size = vec2(44.0, ROW_HEIGHT);
    spacing.window_margin = Margin::same(16);
    spacing.menu_margin = Margin::same(GAP as i8);
    spacing.slider_rail_height = 4.0;
    spacing.icon_width = 16.0;
    spacing.icon_spacing = GAP;
    spacing.indent = 16.0;
    spacing.tooltip_width = 320.0;
    // A scroll bar has a lane of its own, so it covers no control, and it always shows that there is more.
    spacing.scroll.bar_width = GAP;
    spacing.scroll.floating_allocated_width = GAP + 2.0;
    spacing.scroll.dormant_handle_opacity = 0.4;
}

fn visuals(mut visuals: Visuals, surfaces: &Surfaces) -> Visuals {
    let palette = Palette::of(&visuals);
    let border = Stroke::new(THIN_LINE, surfaces.border);
    visuals.panel_fill = surfaces.panel;
    visuals.window_fill = surfaces.popup;
    visuals.window_stroke = border;
    visuals.window_corner_radius = CornerRadius::same(2 * ROUNDING);
    visuals.menu_corner_radius = CornerRadius::same(ROUNDING + 2);
    visuals.window_shadow = Shadow {
        offset: [0, 8],
        blur: 28,
        spread: 0,
        color: surfaces.shadow,
    };
    visuals.popup_shadow = Shadow {
        offset: [0, 3],
        blur: 12,
        spread: 0,
        color: surfaces.shadow,
    };
    visuals.extreme_bg_color = palette.background;
    visuals.faint_bg_color = surfaces.panel.lerp_to_gamma(surfaces.button, 0.5);
    visuals.code_bg_color = surfaces.button;
    visuals.weak_text_color = Some(palette.faint);
    visuals.hyperlink_color = palette.accent;
    visuals.warn_fg_color = surfaces.warning;
    visuals.error_fg_color = palette.over;
    visuals.selection.bg_fill = surfaces.selected;
    visuals.selection.stroke = Stroke::new(THIN_LINE, surfaces.selected_text);
    visuals.text_cursor.stroke.color = palette.accent;
    // A blinking cursor would repaint an idle window.
    visuals.text_cursor.blink = false;
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = HandleShape::Circle;
    visuals.indent_has_left_vline = false;

    let widgets = &mut visuals.widgets;
    for (widget, fill, outline) in [
        (&mut widgets.noninteractive, surfaces.panel, border),
        (&mut widgets.inactive, surfaces.button, border),
        (
            &mut widgets.hovered,
            surfaces.hovered,
            Stroke::new(THIN_LINE, surfaces.border.lerp_to_gamma(palette.faint, 0.4)),
        ),
        (
            &mut widgets.active,
            surfaces.hovered,
            Stroke::new(THIN_LINE, palette.accent),
        ),
        (&mut widgets.open, surfaces.hovered, border),
    ] {
        widget.bg_fill = fill;
        widget.weak_bg_fill = fill;
        widget.bg_stroke = outline;
        widget.fg_stroke = Stroke::new(LINE, surfaces.text);
        widget.corner_radius = CornerRadius::same(ROUNDING);
        widget.expansion = 0.0;
    }
    widgets.active.fg_stroke.color = surfaces.strong_text;
    visuals
}

/// The smallest type.
pub(crate) fn small_font() -> FontId {
    FontId::proportional(SMALL_TEXT)
}

/// The answer of a tool, in the largest type.
pub(crate) fn headline(ui: &mut Ui, text: impl Into<String>) -> Response {
    let colour = Palette::of(ui.visuals()).result;
    ui.label(RichText::new(text).size(HEADLINE_TEXT).color(colour))
}

/// The title of a group in a panel, with room above it.
pub(crate) fn section(ui: &mut Ui, title: impl Into<String>) -> Response {
    ui.add_space(GAP);
    ui.label(section_title(title))
}

/// The text of a [`section`], for a title that shares its row with buttons.
pub(crate) fn section_title(title: impl Into<String>) -> RichText {
    RichText::new(title)
        .size(SECTION_TEXT)
        .extra_letter_spacing(0.2)
        .strong()
}

/// Adds `slider` with a small knob and a rail filled in the accent colour, which a style alone cannot give it.
pub(crate) fn slider(ui: &mut Ui, slider: Slider) -> Response {
    let accent = Palette::of(ui.visuals()).accent;
    let scope = ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = ui.spacing().icon_width;
        let visuals = ui.visuals_mut();
        visuals.selection.bg_fill = accent;
        visuals.widgets.inactive.fg_stroke.color = accent;
        ui.add(slider)
    });
    scope.inner
}

/// The ground of the menu bar and the status bar.
pub(crate) fn bar_fill(visuals: &Visuals) -> Color32 {
    if visuals.dark_mode {
        Surfaces::DARK.bar
    } else {
        Surfaces::LIGHT.bar
    }
}

/// The frame of a dialog.
pub(crate) fn dialog(context: &Context) -> Frame {
    Frame::popup(&context.global_style()).inner_margin(1.5 * WIDE_GAP)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The contrast ratio of WCAG 2.
    fn contrast(a: Color32, b: Color32) -> f32 {
        let [a, b] = [a, b].map(|colour| {
            let linear = eframe::egui::Rgba::from(colour);
            0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b() + 0.05
        });
        a.max(b) / a.min(b)
    }

    #[test]
    fn text_and_lines_stand_out_in_both_themes() {
        for (palette, surfaces) in [
            (Palette::LIGHT, Surfaces::LIGHT),
            (Palette::DARK, Surfaces::DARK),
        ] {
            for text in [
                surfaces.text,
                surfaces.warning,
                palette.faint,
                palette.accent,
                palette.result,
            ] {
                assert!(contrast(text, surfaces.panel) >= 4.5, "{text:?}");
            }
            assert!(contrast(palette.faint, surfaces.bar) >= 4.5);
            assert!(contrast(palette.comparison, surfaces.panel) >= 4.5);
            assert!(contrast(palette.tolerance, palette.background) >= 3.0);
            assert!(contrast(surfaces.selected_text, surfaces.selected) >= 4.5);
            for line in [
                palette.other_curve,
                palette.control,
                palette.forward,
                palette.backward,
                palette.over,
            ] {
                assert!(contrast(line, palette.background) >= 3.0, "{line:?}");
            }
        }
    }
}
