//! What the monkey does with the pointer and the keys.

use super::*;

const NUMBERS: &str = "0 1 2 3 7 40 -1 -0 0.5 0,25 0.01 1e-9 1e-320 1e15 1e160 1e308 -1e308 1e999 99999999999999999999";
const JUNK: &[&str] = &[
    "",
    " ",
    "NaN",
    "inf",
    "é∞ßü",
    "\"<&\\",
    "1/0",
    "a*t",
    "tan(t)",
    "sqrt(-t)",
    "((",
    "0 0 1 1",
];
const PASTES: &[&str] = &[
    "0\t0\n1\t2\n3\t1\n",
    "M0 0 C1 2 3 2 4 0z",
    "1,1\n1,1\n",
    "1e308,0\n-1e308,1\n",
    "prose",
];
const KEYS: &[Key] = &[
    Key::Escape,
    Key::Enter,
    Key::Tab,
    Key::Space,
    Key::Backspace,
    Key::End,
    Key::PageDown,
];
const CONTROLS: &[Role] = &[
    Role::Button,
    Role::Tab,
    Role::CheckBox,
    Role::ComboBox,
    Role::RadioButton,
    Role::Slider,
];
const FIELDS: &[Role] = &[Role::TextInput, Role::MultilineTextInput, Role::SpinButton];

pub(super) fn key_events(modifiers: Modifiers, key: Key) -> [Event; 2] {
    [true, false].map(|pressed| Event::Key {
        key,
        physical_key: None,
        pressed,
        repeat: false,
        modifiers,
    })
}

impl Monkey {
    pub fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.log.push(format!("press {modifiers:?} {key:?}"));
        self.frame(key_events(modifiers, key));
    }

    fn button(&mut self, pos: Pos2, button: PointerButton, modifiers: Modifiers, pressed: bool) {
        self.frame([
            Event::PointerMoved(pos),
            Event::PointerButton {
                pos,
                button,
                pressed,
                modifiers,
            },
        ]);
    }

    fn click(&mut self, pos: Pos2) {
        self.log.push(format!("click {pos}"));
        for pressed in [true, false] {
            self.button(pos, PointerButton::Primary, Modifiers::NONE, pressed);
        }
    }

    fn anywhere(&mut self, rect: Rect) -> Pos2 {
        rect.lerp_inside(vec2(self.random.f32(), self.random.f32()))
    }

    /// A place on a widget that has one of `roles` and a label that starts with `start`.
    fn widget(&mut self, roles: &[Role], start: &str) -> Option<Pos2> {
        let window = self.editor.harness.ctx.content_rect();
        let found = self.editor.harness.query_all_by(|node| {
            let named =
                start.is_empty() || node.label().is_some_and(|label| label.starts_with(start));
            roles.contains(&node.role())
                && named
                && !node.is_disabled()
                && node.bounding_box().is_some()
        });
        let rects: Vec<_> = found
            .map(|node| node.rect())
            .filter(|rect| window.contains(rect.center()))
            .collect();
        let rect = self.random.choice(rects)?;
        Some(self.anywhere(rect.shrink(2.0)))
    }

    /// A handle, a place on the curve, a slider, a place among the charts or any place at all.
    fn target(&mut self) -> Pos2 {
        let (app, window) = (self.editor.app(), self.editor.harness.ctx.content_rect());
        let (state, random) = (&app.state, &mut self.random);
        let aimed = match random.u8(..8) {
            0..3 => state
                .current
                .and_then(|index| random.choice(state.document().curves[index].points())),
            3 | 4 => random
                .choice(0..state.document().curves.len())
                .and_then(|index| state.curve(index))
                .map(|curve| {
                    let [low, high] = curve.domain();
                    curve.point(low + random.f64() * (high - low))
                }),
            _ => None,
        };
        let aimed = aimed
            .map(|point| app.canvas.to_screen(point))
            .filter(|pos| window.contains(*pos));
        let slider = if self.random.u8(..4) == 0 {
            self.widget(&[Role::Slider], "")
        } else {
            None
        };
        let charts = Rect::from_min_max(
            pos2(0.2 * window.width(), 0.7 * window.height()),
            window.max * 0.9,
        );
        let area = self.any(&[window, window.shrink(250.0), charts]);
        aimed.or(slider).unwrap_or_else(|| self.anywhere(area))
    }

    fn drag(&mut self) {
        use PointerButton::{Middle, Primary, Secondary};
        let button = self.any(&[Primary, Primary, Primary, Primary, Secondary, Middle]);
        let modifiers = self.any(&[
            Modifiers::NONE,
            Modifiers::NONE,
            Modifiers::SHIFT,
            Modifiers::ALT,
        ]);
        let (from, far) = (self.target(), self.any(&[10.0, 100.0, 300.0, 3000.0]));
        let by = far * vec2(self.random.f32() - 0.5, self.random.f32() - 0.5);
        let to = if self.random.u8(..4) == 0 {
            self.target()
        } else {
            from + by
        };
        self.log
            .push(format!("drag {button:?} {modifiers:?} {from} to {to}"));
        self.frame([
            Event::ModifiersChanged(modifiers),
            Event::PointerMoved(from),
        ]);
        self.button(from, button, modifiers, true);
        self.frame([Event::PointerMoved(from.lerp(to, 0.5))]);
        if self.random.u8(..5) == 0 {
            self.command_key();
        }
        self.frame([Event::PointerMoved(to)]);
        self.button(to, button, modifiers, false);
        self.editor
            .harness
            .input_mut()
            .events
            .push(Event::ModifiersChanged(Modifiers::NONE));
    }

    fn command_key(&mut self) {
        let keys: Vec<_> = Command::listed()
            .flat_map(|command| command.describe().keys)
            .collect();
        let keys = self.any(&keys);
        self.press(keys.modifiers, keys.logical_key);
    }

    fn menu(&mut self) {
        let lines: Vec<_> = MENUS
            .iter()
            .flat_map(|(title, items)| items.iter().map(move |it| (*title, it)))
            .collect();
        let (title, item) = self.any(&lines);
        let label = match item {
            Item::Run(command) => command.describe().label,
            Item::Pictures => "Export picture",
            Item::Recent => "Recent files",
            Item::Units => "Unit of length",
            Item::Lessons | Item::Separator => "",
        };
        self.log.push(format!("menu {title} > {label}"));
        let mut place = Pos2::ZERO;
        for label in [title, label] {
            let Some(pos) = self.widget(&[Role::Button, Role::Tab], label) else {
                return;
            };
            place = pos;
            self.click(place);
            self.frame([]);
        }
        if self.editor.harness.ctx.any_popup_open() {
            self.click(place + vec2(200.0, 10.0));
        }
    }

    fn type_text(&mut self) {
        let numbers: Vec<_> = NUMBERS.split(' ').collect();
        let text = if self.random.u8(..4) == 0 {
            self.any(JUNK)
        } else {
            self.any(&numbers)
        };
        if !self.editor.harness.ctx.text_edit_focused()
            && let Some(pos) = self.widget(FIELDS, "")
        {
            self.click(pos);
            self.frame([]);
        }
        self.log.push(format!("type {text:?}"));
        self.frame(
            key_events(Modifiers::COMMAND, Key::A)
                .into_iter()
                .chain([Event::Text(text.to_owned())]),
        );
        let key = self.any(&[Key::Enter, Key::Enter, Key::Enter, Key::Tab, Key::Escape]);
        self.press(Modifiers::NONE, key);
    }

    /// A click that adds to the selection, or that asks for a menu and takes something from it.
    fn special_click(&mut self) {
        use PointerButton::{Primary, Secondary};
        let (button, modifiers) = self.any(&[
            (Primary, Modifiers::SHIFT),
            (Primary, Modifiers::COMMAND),
            (Secondary, Modifiers::NONE),
        ]);
        let row = self
            .widget(&[Role::Button], "curve ")
            .filter(|_| self.random.bool());
        let pos = row.unwrap_or_else(|| self.target());
        self.log
            .push(format!("click {button:?} {modifiers:?} {pos}"));
        self.frame([Event::ModifiersChanged(modifiers)]);
        for pressed in [true, false] {
            self.button(pos, button, modifiers, pressed);
        }
        self.frame([Event::ModifiersChanged(Modifiers::NONE)]);
        if self.editor.harness.ctx.any_popup_open() {
            let line = vec2(30.0, 250.0 * self.random.f32());
            self.click(pos + line);
        }
    }

    /// Switches pinning, and clicks and drags a pin or some other place.
    fn pin(&mut self) {
        let Some(switch) = self.widget(&[Role::Button], "Pin points") else {
            return;
        };
        self.click(switch);
        let pos = self.target();
        self.click(pos);
        let to = self.target();
        self.log.push(format!("drag {pos} to {to}"));
        self.button(pos, PointerButton::Primary, Modifiers::NONE, true);
        self.frame([Event::PointerMoved(pos.lerp(to, 0.5))]);
        if self.random.u8(..3) == 0 {
            self.press(Modifiers::COMMAND, Key::Z);
        }
        self.button(to, PointerButton::Primary, Modifiers::NONE, false);
    }

    /// Uses one of the controls for fitting to stock, waits a little for its worker, and drags.
    fn fit(&mut self) {
        let label = self.any(&["Fit to stock", "Apply", "Lock", "Lock", "Hold points"]);
        if let Some(pos) = self.widget(CONTROLS, label) {
            self.click(pos);
            (0..8).for_each(|_| self.frame([]));
            self.drag();
        }
    }

    pub fn act(&mut self) {
        match self.random.u8(..32) {
            30.. => self.fit(),
            28.. => self.pin(),
            24..27 => self.special_click(),
            27 => self.press(Modifiers::COMMAND, Key::A),
            0..5 => self
                .widget(CONTROLS, "")
                .into_iter()
                .for_each(|pos| self.click(pos)),
            5..8 => {
                let pos = self.target();
                (0..self.random.u8(1..=2)).for_each(|_| self.click(pos));
            }
            8..12 => self.drag(),
            12..15 => self.command_key(),
            15..18 => self.menu(),
            18..21 => self.type_text(),
            21 => {
                let (pos, delta) = (
                    self.target(),
                    Vec2::Y * self.any(&[-3000.0, -120.0, 120.0, 3000.0]),
                );
                let (unit, modifiers) = (
                    MouseWheelUnit::Point,
                    self.any(&[Modifiers::NONE, Modifiers::COMMAND]),
                );
                self.log.push(format!("scroll {delta} at {pos}"));
                self.frame([Event::PointerMoved(pos)]);
                let (phase, source) = (TouchPhase::Move, eframe::egui::MouseWheelSource::Wheel);
                self.frame([Event::MouseWheel {
                    unit,
                    delta,
                    phase,
                    source,
                    modifiers,
                }]);
            }
            22 if self.random.bool() => {
                let pasted = Event::Paste(self.any(PASTES).to_owned());
                let event = self.random.choice([pasted, Event::Cut, Event::Copy]);
                self.log.push(format!("{event:?}"));
                self.frame(event);
            }
            _ => {
                let key = self.any(KEYS);
                self.press(Modifiers::NONE, key);
            }
        }
        // A dialog keeps out all else, so it doesn't stay for long.
        if self
            .editor
            .harness
            .ctx
            .memory(|memory| memory.top_modal_layer().is_some())
            && self.random.u8(..3) == 0
        {
            let key = self.any(&[Key::Enter, Key::Escape, Key::Escape]);
            self.press(Modifiers::NONE, key);
        }
    }
}
