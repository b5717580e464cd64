//! The changes that the page's controls make to a scene, and undoing them. A refusal changes nothing.

use super::{Lab, parse_json, tables};
use crate::scene::{Pin, Scene, Statement};
use crate::text::{Error, excerpt, text};
use wasm_bindgen::prelude::*;

/// Past the end of any run.
const LAST_STEP: usize = 100_000;
const MOST_UNDONE: usize = 100;

/// Scenes to go back to, and to come forward to again.
#[derive(Default)]
pub struct Memory {
    stacks: [Vec<Scene>; 2],
    /// The scene before the change that is being made.
    before: Option<Scene>,
}

impl Memory {
    pub fn can(&self) -> [bool; 2] {
        self.stacks.each_ref().map(|stack| !stack.is_empty())
    }
}

#[wasm_bindgen]
impl Lab {
    fn edit(&mut self, change: impl FnOnce(Scene) -> Result<Scene, Error>) -> Result<(), JsValue> {
        Ok(self.stage.set(change(self.stage.scene().clone())?)?)
    }

    /// Notes the scene, before a change that may be one to undo.
    pub fn mark(&mut self) {
        self.memory.before = Some(self.stage.scene().clone());
    }

    /// Makes the noted scene one to go back to.
    pub fn remember(&mut self) {
        let [back, forward] = &mut self.memory.stacks;
        back.extend(self.memory.before.take());
        forward.clear();
        // Tables are shared among the scenes that hold them, but many different large ones would fill the memory.
        let is_other_table = |pair: &[Scene]| pair[0].size() > 100_000 && pair[0].size() != pair[1].size();
        while back.len() > MOST_UNDONE || back.windows(2).filter(|pair| is_other_table(pair)).count() > 2 {
            back.remove(0);
        }
    }

    /// Undoes a change, or with `forward` makes it again.
    pub fn undo(&mut self, forward: bool) -> Result<(), JsValue> {
        let Some(scene) = self.memory.stacks[usize::from(forward)].pop() else { return Ok(()) };
        self.memory.stacks[usize::from(!forward)].push(self.stage.scene().clone());
        Ok(self.stage.set(scene)?)
    }

    /// Takes JSON, a link or a bare problem.
    #[wasm_bindgen(js_name = setScene)]
    pub fn set_scene(&mut self, scene: &str) -> Result<(), JsValue> {
        self.edit(|_| Scene::read(scene))
    }

    pub fn retype(&mut self, text: &str) -> Result<(), JsValue> {
        Ok(self.stage.retype(text)?)
    }

    #[wasm_bindgen(js_name = setMethod)]
    pub fn set_method(&mut self, id: &str) -> Result<(), JsValue> {
        Ok(self.stage.set_method(id)?)
    }

    #[wasm_bindgen(js_name = setOption)]
    pub fn set_option(&mut self, name: &str, value: &str) -> Result<(), JsValue> {
        self.edit(|scene| Ok(scene.with_option_as_typed(name, parse_json(value)?)))
    }

    #[wasm_bindgen(js_name = setOptions)]
    pub fn set_options(&mut self, typed: &str) -> Result<(), JsValue> {
        self.edit(|scene| scene.with_typed_options(typed))
    }

    #[wasm_bindgen(js_name = setStart)]
    pub fn set_start(&mut self, typed: &str) -> Result<(), JsValue> {
        self.edit(|scene| scene.with_typed_start(typed))
    }

    /// Takes a table as the problem.
    #[wasm_bindgen(js_name = setTable)]
    pub fn set_table(&mut self, text: &str, options: &str) -> Result<(), JsValue> {
        let options = tables::TableOptions::from_json(options)?;
        let mut scene = options.read(text).map_err(|question| question.error)?.scene(&options.fit())?;
        scene.view.step = LAST_STEP;
        Ok(self.stage.set(scene)?)
    }

    /// Moves a control of the problem itself to a typed value: a `let`, or for data α, centring or scaling.
    #[wasm_bindgen(js_name = setSlider)]
    pub fn set_slider(&mut self, name: &str, typed: &str) -> Result<(), JsValue> {
        let refusal = || Error::new(text!("{} cannot be “{}”.", name, excerpt(typed)));
        let (value, mut scene) =
            (crate::formula::read::read_number(typed).ok_or_else(refusal)?, self.stage.scene().clone());
        match (&mut scene.problem, name) {
            (Statement::Data(data), "center") => data.center = value != 0.0,
            (Statement::Data(data), "scale") => data.scale = value != 0.0,
            (Statement::Data(_), _) => scene = scene.with_alpha(value)?,
            (Statement::Text(text), _) => {
                let sliders =
                    self.stage.step_context().map_or(&[][..], |step_context| &step_context.problem().reading().sliders);
                let slider = sliders.iter().find(|slider| slider.name == name).ok_or_else(refusal)?;
                *text = slider.moved(text, value);
                // A size may change the variables, which the start and the axes then no longer fit.
                if slider.is_whole {
                    return Ok(self.stage.retype(text)?);
                }
            }
        }
        Ok(self.stage.set(scene)?)
    }

    /// Changes the fields of the scene's `view` that `changes` has.
    #[wasm_bindgen(js_name = setView)]
    pub fn set_view(&mut self, changes: &str) -> Result<(), JsValue> {
        self.edit(|scene| Ok(Scene { view: scene.view.changed(parse_json(changes)?)?, ..scene }))
    }

    /// Takes `auto`, `round`, `equal` or a typed list of values.
    #[wasm_bindgen(js_name = setLevelLines)]
    pub fn set_level_lines(&mut self, typed: &str) -> Result<(), JsValue> {
        self.edit(|mut scene| {
            scene.view.level_lines = crate::scene::LevelLines::read(typed)?;
            Ok(scene)
        })
    }

    #[wasm_bindgen(js_name = setPanelControl)]
    pub fn set_panel_control(&mut self, slot: usize, index: usize, value: &str) -> Result<(), JsValue> {
        Ok(self.stage.set_control(slot, index, value)?)
    }

    fn as_pin(&self) -> Pin {
        Pin { method: self.stage.run.info().id.into(), options: self.stage.scene().options.clone() }
    }

    /// Pins the run on view, and shows the comparison.
    pub fn pin(&mut self) -> Result<(), JsValue> {
        let (pin, first) =
            (self.as_pin(), self.stage.views().1.iter().map(|view| view.id()).find(|&id| id != "compare"));
        self.edit(|mut scene| {
            scene.view.compare.push(pin);
            scene.view.panels = first.into_iter().chain(["compare"]).map(String::from).collect();
            scene.view.check()?;
            Ok(scene)
        })
    }

    /// Removes pinned run `i`; with `swap`, puts it on view and pins that one in its place.
    pub fn unpin(&mut self, i: usize, swap: bool) -> Result<(), JsValue> {
        let own = self.as_pin();
        self.edit(|mut scene| {
            match scene.view.compare.get_mut(i) {
                Some(pin) if swap => {
                    let Pin { method, options } = std::mem::replace(pin, own);
                    (scene.method, scene.options) = (Some(method), options);
                }
                Some(_) => drop(scene.view.compare.remove(i)),
                None => {}
            }
            Ok(scene)
        })
    }
}
