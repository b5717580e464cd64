//! The WebAssembly shell: one [`Lab`] for each element on a page.

mod describe;
mod outline;
mod painter;
mod tables;

use crate::plot::{Size, Stage};
use crate::scene::{Preset, Scene, Statement};
use crate::text::typeset::html;
use crate::text::{Error, text};
use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;
}

/// Past the end of any run.
const LAST_STEP: usize = 100_000;

fn within(milliseconds: f64) -> impl FnMut() -> bool {
    let deadline = now() + milliseconds;
    move || now() < deadline
}

fn to_js(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or(JsValue::NULL)
}

/// A refusal, as it is thrown.
#[derive(Serialize)]
struct Refusal<'a> {
    message: String,
    html: String,
    place: Option<&'a crate::Place>,
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let words = text!("{} {}", error.cause().clone(), error.mend().cloned().unwrap_or_default());
        to_js(&Refusal { message: error.to_string(), html: html(&words), place: error.place() })
    }
}

fn parse_json(json: &str) -> Result<serde_json::Value, Error> {
    serde_json::from_str(json).map_err(|error| text!("This is not valid JSON: {}.", error.to_string()).into())
}

/// The scene that an element's attributes describe, as JSON. With no problem and no preset, the first preset.
#[wasm_bindgen(js_name = sceneFromAttributes)]
pub fn scene_from_attributes(
    preset: Option<String>,
    problem: Option<String>,
    method: Option<String>,
    start: Option<String>,
    options: Option<String>,
) -> Result<String, JsValue> {
    let preset =
        preset.as_deref().map(Preset::named).transpose()?.or(Preset::all().next().filter(|_| problem.is_none()));
    let mut scene = preset.map_or_else(|| Ok(Scene::new("")), Preset::scene)?;
    if let Some(problem) = problem {
        (scene.problem, scene.start) = (Statement::Text(problem), None);
    }
    if let Some(method) = method {
        scene = scene.switched_to(&method);
    }
    if let Some(start) = start {
        scene = scene.with_typed_start(&start)?;
    }
    Ok(serde_json::to_string(&scene.with_typed_options(&options.unwrap_or_default())?).unwrap_or_default())
}

/// The presets, for a menu.
#[wasm_bindgen]
pub fn presets() -> JsValue {
    to_js(&outline::presets())
}

/// A scene at play. Scenes and option values cross the boundary as JSON text; a refusal changes nothing.
#[wasm_bindgen]
pub struct Lab {
    stage: Stage,
    painters: Vec<painter::Painter>,
}

#[wasm_bindgen]
impl Lab {
    #[wasm_bindgen(constructor)]
    pub fn new(scene: &str) -> Result<Lab, JsValue> {
        console_error_panic_hook::set_once();
        Ok(Self { stage: Stage::new(Scene::read(scene)?)?, painters: Vec::new() })
    }

    fn edit(&mut self, change: impl FnOnce(Scene) -> Result<Scene, Error>) -> Result<(), JsValue> {
        Ok(self.stage.set(change(self.stage.scene().clone())?)?)
    }

    pub fn scene(&self) -> String {
        serde_json::to_string(&self.stage.saved()).unwrap_or_default()
    }

    #[wasm_bindgen(js_name = setScene)]
    pub fn set_scene(&mut self, scene: &str) -> Result<(), JsValue> {
        self.edit(|_| Scene::read(scene))
    }

    pub fn retype(&mut self, text: &str) -> Result<(), JsValue> {
        Ok(self.stage.retype(text)?)
    }

    #[wasm_bindgen(js_name = setMethod)]
    pub fn set_method(&mut self, id: &str) -> Result<(), JsValue> {
        let scene = self.stage.saved();
        // Options that the new method shares are kept, unless together they do not suit it.
        let switched = scene.switched_to(id);
        let bare = Scene { options: Default::default(), ..switched.clone() };
        Ok(self.stage.set(switched).or_else(|_| self.stage.set(bare))?)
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
    pub fn set_table(&mut self, text: &str, choices: &str) -> Result<(), JsValue> {
        let (table, fit) = tables::read(text, choices)?;
        let mut scene = table.scene(&fit)?;
        scene.view.step = LAST_STEP;
        Ok(self.stage.set(scene)?)
    }

    /// Moves a control of the problem itself to a typed value: a `let`, or for data α, centring or scaling.
    #[wasm_bindgen(js_name = setSlider)]
    pub fn set_slider(&mut self, name: &str, typed: &str) -> Result<(), JsValue> {
        let refusal = || Error::new(text!("{} cannot be “{}”.", name, crate::text::excerpt(typed)));
        let (value, mut scene) =
            (crate::formula::read::read_number(typed).ok_or_else(refusal)?, self.stage.scene().clone());
        match (&mut scene.problem, name) {
            (Statement::Data(data), "center") => data.center = value != 0.0,
            (Statement::Data(data), "scale") => data.scale = value != 0.0,
            (Statement::Data(_), _) => scene = scene.with_alpha(value)?,
            (Statement::Text(text), _) => {
                let sliders = self.stage.moment().map_or(&[][..], |moment| &moment.problem().reading().sliders);
                *text = sliders.iter().find(|slider| slider.name == name).ok_or_else(refusal)?.moved(text, value);
            }
        }
        Ok(self.stage.set(scene)?)
    }

    /// Changes the fields of the scene's `view` that `changes` has.
    #[wasm_bindgen(js_name = setView)]
    pub fn set_view(&mut self, changes: &str) -> Result<(), JsValue> {
        self.edit(|scene| Ok(Scene { view: scene.view.changed(parse_json(changes)?)?, ..scene }))
    }

    #[wasm_bindgen(js_name = setPanelControl)]
    pub fn set_panel_control(&mut self, slot: usize, index: usize, value: &str) -> Result<(), JsValue> {
        Ok(self.stage.set_control(slot, index, value)?)
    }

    /// Takes steps for about this long, and says whether the run has ended.
    pub fn work(&mut self, milliseconds: f64) -> bool {
        self.stage.work(&mut within(milliseconds))
    }

    pub fn reach(&mut self, k: usize) -> usize {
        self.stage.reach(k)
    }

    pub fn step(&self) -> usize {
        self.stage.k()
    }

    /// Changes whenever the run is replaced.
    pub fn edition(&self) -> f64 {
        self.stage.edition as f64
    }

    /// The step that the scene asks for, which may lie past the end of the run.
    #[wasm_bindgen(js_name = wantedStep)]
    pub fn wanted_step(&self) -> usize {
        self.stage.scene().view.step
    }

    pub fn hold(&mut self, held: bool) {
        self.stage.hold(held);
    }

    /// Paints a panel, refining it for about `milliseconds`, and says whether it is at full quality.
    pub fn paint(
        &mut self,
        panel: usize,
        canvas: &HtmlCanvasElement,
        width: f64,
        height: f64,
        ratio: f64,
        milliseconds: f64,
    ) -> bool {
        let size = Size { width, height, ratio };
        let Some((picture, raster)) = self.stage.draw(panel, size, &mut within(milliseconds)) else { return true };
        self.painters.resize_with(self.painters.len().max(panel + 1), Default::default);
        self.painters[panel].paint(canvas, size, raster, picture.shapes);
        picture.complete
    }

    /// Forgets what the canvases show, after the page has replaced them or a font has arrived.
    #[wasm_bindgen(js_name = forgetCanvases)]
    pub fn forget_canvases(&mut self) {
        self.painters.clear();
    }

    pub fn grip(&self, panel: usize, x: f64, y: f64, reach: f64) -> JsValue {
        to_js(&self.stage.grip(panel, [x, y], reach))
    }

    pub fn drag(&mut self, panel: usize, x: f64, y: f64) -> Result<(), JsValue> {
        Ok(self.stage.drag(panel, [x, y])?)
    }

    #[wasm_bindgen(js_name = moveWindow)]
    pub fn move_window(&mut self, factor: f64, x: f64, y: f64, dx: f64, dy: f64) {
        self.stage.move_window(factor, [x, y], [dx, dy]);
    }

    /// What lies under a pixel of the level sets, as lines of HTML.
    #[wasm_bindgen(js_name = readOut)]
    pub fn read_out(&self, x: f64, y: f64) -> Vec<String> {
        self.stage.read_out([x, y]).iter().map(html).collect()
    }

    /// What changes only with the problem or the method.
    pub fn outline(&self) -> JsValue {
        to_js(&outline::Outline::of(&self.stage))
    }

    /// A key that changes whenever the outline does.
    #[wasm_bindgen(js_name = outlineKey)]
    pub fn outline_key(&self) -> String {
        // The outline of data costs little, and is made again for each run.
        let problem = self
            .stage
            .moment()
            .map_or_else(|| self.stage.edition.to_string(), |moment| moment.problem().text().to_owned());
        format!("{} {problem}", self.stage.run.info().id)
    }

    /// What the controls show of the step on view. The promises take work, and come only if asked for.
    pub fn describe(&self, promises: bool) -> JsValue {
        to_js(&describe::Description::of(&self.stage, promises))
    }

    /// The rows of the table round the step on view.
    pub fn table(&self) -> JsValue {
        to_js(&describe::Table::of(&self.stage))
    }

    pub fn trace(&mut self, until: usize) -> JsValue {
        to_js(&self.stage.run.trace_until(until))
    }
}
