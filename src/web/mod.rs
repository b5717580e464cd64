//! The WebAssembly shell: one [`Lab`] for each element on a page.

mod answer;
mod checklist;
mod describe;
mod edit;
mod export;
mod lettering;
mod outline;
mod painter;
mod paths;
mod standings;
mod step_table;
mod tables;
#[cfg(test)]
mod translations;

use crate::plot::{Palette, Size, Stage};
use crate::scene::{Preset, Scene, Statement, parse_json, to_json};
use crate::text::language::{Dictionary, use_dictionary};
use crate::text::typeset::html;
use crate::text::{Error, text};
use serde::Serialize;
use std::cell::RefCell;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;
}

/// A [`Text`](crate::Text) is serialised as its words. Every other type that the page sees derives `Tsify`.
#[wasm_bindgen(typescript_custom_section)]
const TEXT: &str = "export type Text = string;";

fn within(milliseconds: f64) -> impl FnMut() -> bool {
    let deadline = now() + milliseconds;
    move || now() < deadline
}

fn to_js(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or(JsValue::NULL)
}

/// A refusal, as it is thrown.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct Refusal {
    message: String,
    html: String,
    place: Option<crate::Place>,
    fixes: Vec<Fix>,
}

/// A button's label, and the problem text that it puts into the editor.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct Fix {
    label: String,
    text: String,
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let words = text!("{} {}", error.cause().clone(), error.mend().cloned().unwrap_or_default());
        let fixes =
            error.fixes().iter().map(|fix| Fix { label: fix.label.to_string(), text: fix.text.clone() }).collect();
        to_js(&Refusal { message: error.to_string(), html: html(&words), place: error.place().cloned(), fixes })
    }
}

/// The ids in a list such as `levels, penalty`.
fn ids(listed: &str) -> Vec<String> {
    listed.split([' ', ',', '\n', '\t']).filter(|id| !id.is_empty()).map(str::to_lowercase).collect()
}

thread_local! {
    /// English, and then each language that has been added.
    static LANGUAGES: RefCell<Vec<Option<&'static Dictionary>>> = RefCell::new(vec![None]);
}

/// Takes a JSON object from each English text to its translation. Returns the language's number.
#[wasm_bindgen(js_name = addLanguage)]
pub fn add_language(json: &str) -> usize {
    let dictionary = serde_json::from_str(json).ok().map(|dictionary| &*Box::leak(Box::new(dictionary)));
    LANGUAGES.with_borrow_mut(|all| {
        all.push(dictionary);
        all.len() - 1
    })
}

/// Chooses the language of all words from now on.
#[wasm_bindgen(js_name = useLanguage)]
pub fn use_language(number: usize) {
    use_dictionary(LANGUAGES.with_borrow(|all| all.get(number).copied().flatten()));
}

/// Has a panic logged with its stack, and thrown as a trap that carries its message. The page then replaces the instance.
#[cfg(target_arch = "wasm32")]
#[wasm_bindgen(start)]
fn report_panics() {
    std::panic::set_hook(Box::new(|info| {
        console_error_panic_hook::hook(info);
        wasm_bindgen::throw_val(js_sys::WebAssembly::RuntimeError::new(&info.to_string()).into());
    }));
}

/// The scene that an element's attributes describe, as JSON. It begins from the text of a scene `file` or from a
/// preset, and with neither and no problem, from the first preset.
#[wasm_bindgen(js_name = sceneFromAttributes)]
pub fn scene_from_attributes(
    preset: Option<String>,
    problem: Option<String>,
    method: Option<String>,
    start: Option<String>,
    options: Option<String>,
    file: Option<String>,
) -> Result<String, JsValue> {
    let preset =
        preset.as_deref().map(Preset::named).transpose()?.or(Preset::all().next().filter(|_| problem.is_none()));
    let mut scene =
        file.map_or_else(|| preset.map_or_else(|| Ok(Scene::new("")), Preset::scene), |file| Scene::read(&file))?;
    if let Some(problem) = problem {
        (scene.problem, scene.start) = (Statement::Text(problem), None);
    }
    if let Some(method) = method {
        scene = scene.switched_to(&method);
    }
    if let Some(start) = start {
        scene = scene.with_typed_start(&start)?;
    }
    Ok(scene.with_typed_options(&options.unwrap_or_default())?.to_json())
}

/// The presets, for a menu.
#[wasm_bindgen(unchecked_return_type = "MenuEntry[]")]
pub fn presets() -> JsValue {
    to_js(&outline::presets())
}

/// What to look at in a preset, as HTML.
#[wasm_bindgen]
pub fn caption(preset: &str) -> Result<String, JsValue> {
    Ok(html(&Preset::named(preset)?.caption.into()))
}

/// A scene at play. Scenes and option values cross the boundary as JSON text; a refusal changes nothing.
#[wasm_bindgen]
pub struct Lab {
    stage: Stage,
    painters: Vec<(HtmlCanvasElement, painter::Painter)>,
    memory: edit::Memory,
}

#[wasm_bindgen]
impl Lab {
    #[wasm_bindgen(constructor)]
    pub fn new(scene: &str) -> Result<Lab, JsValue> {
        Ok(Self { stage: Stage::new(Scene::read(scene)?)?, painters: Vec::new(), memory: Default::default() })
    }

    /// Does nothing. The bindings throw if an exception has cut an earlier call short and left this borrowed.
    #[wasm_bindgen(js_name = checkUsable)]
    pub fn check_usable(&mut self) {}

    pub fn scene(&self) -> String {
        self.stage.saved().to_json()
    }

    /// Whether writing the scene out takes no time to speak of.
    #[wasm_bindgen(js_name = isSmall)]
    pub fn is_small(&self) -> bool {
        self.stage.scene().size() < 30_000
    }

    /// Takes the paper, the text and the accent, each as 0xRRGGBB. Says whether they are new.
    #[wasm_bindgen(js_name = setColours)]
    pub fn set_colours(&mut self, paper: u32, text: u32, accent: u32) -> bool {
        let [paper, text, accent] = [paper, text, accent].map(|colour| [16, 8, 0].map(|shift| (colour >> shift) as u8));
        let are_new = self.stage.palette() != Palette { paper, text, accent };
        if are_new {
            self.stage.set_palette(Palette { paper, text, accent });
            self.painters.clear();
        }
        are_new
    }

    #[wasm_bindgen(js_name = showOnly)]
    pub fn show_only(&mut self, views: &str) -> Result<(), JsValue> {
        Ok(self.stage.show_only(ids(views))?)
    }

    /// Hides the layers in a list such as `title, arrows`, whatever the scene says.
    #[wasm_bindgen(js_name = alwaysHide)]
    pub fn always_hide(&mut self, layers: &str) -> Result<(), JsValue> {
        self.stage.always_hide(crate::scene::Layer::list(layers)?);
        Ok(())
    }

    /// Takes steps for about this long, and says whether the run has ended.
    pub fn work(&mut self, milliseconds: f64) -> bool {
        self.stage.work(&mut within(milliseconds))
    }

    pub fn reach(&mut self, k: usize) -> usize {
        self.stage.reach(k)
    }

    pub fn step(&self) -> usize {
        self.stage.position()
    }

    /// Changes whenever the run is replaced.
    #[wasm_bindgen(js_name = runId)]
    pub fn run_id(&self) -> f64 {
        self.stage.run_id as f64
    }

    /// The step that the scene asks for, which may lie past the end of the run.
    #[wasm_bindgen(js_name = wantedStep)]
    pub fn wanted_step(&self) -> usize {
        self.stage.scene().view.step
    }

    #[wasm_bindgen(unchecked_return_type = "Tab")]
    pub fn tab(&self) -> JsValue {
        to_js(&self.stage.scene().view.tab)
    }

    #[wasm_bindgen(js_name = showsTable)]
    pub fn shows_table(&self) -> bool {
        self.stage.scene().view.table
    }

    /// While a control is dragged, every axis holds still.
    #[wasm_bindgen(js_name = setDragging)]
    pub fn set_dragging(&mut self, is_dragging: bool) {
        self.stage.set_dragging(is_dragging);
    }

    /// Makes the cells of the level sets this many times as wide as usual.
    #[wasm_bindgen(js_name = setCoarseness)]
    pub fn set_coarseness(&mut self, coarseness: f64) {
        self.stage.coarseness = coarseness;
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
        let at = self.painters.iter().position(|(known, _)| known == canvas).unwrap_or_else(|| {
            self.painters.push((canvas.clone(), Default::default()));
            self.painters.len() - 1
        });
        self.painters[at].1.paint(canvas, size, raster, picture.shapes);
        picture.complete
    }

    /// Forgets what the canvases show, after the page has replaced them or a font has arrived.
    #[wasm_bindgen(js_name = forgetCanvases)]
    pub fn forget_canvases(&mut self) {
        self.painters.clear();
    }

    /// What a drag from this pixel would move. A handle counts if it is within `reach` pixels.
    #[wasm_bindgen(js_name = hitTest, unchecked_return_type = "DragKind")]
    pub fn hit_test(&self, panel: usize, x: f64, y: f64, reach: f64) -> JsValue {
        to_js(&self.stage.hit_test(panel, [x, y], reach))
    }

    /// Moves a panel's handle to a pixel, or with `is_shift` by so many.
    pub fn drag(&mut self, panel: usize, x: f64, y: f64, is_shift: bool) -> Result<(), JsValue> {
        Ok(self.stage.drag(panel, [x, y], is_shift)?)
    }

    #[wasm_bindgen(js_name = moveWindow)]
    pub fn move_window(&mut self, factor: f64, x: f64, y: f64, dx: f64, dy: f64) {
        self.stage.move_window(factor, [x, y], [dx, dy]);
    }

    #[wasm_bindgen(js_name = zoomOnProbe)]
    pub fn zoom_on_probe(&mut self, factor: f64) {
        self.stage.zoom_on_probe(factor);
    }

    /// What lies under a pixel of the level sets, as lines of HTML.
    #[wasm_bindgen(js_name = readOut)]
    pub fn read_out(&self, x: f64, y: f64) -> Vec<String> {
        self.stage.read_out([x, y]).iter().map(html).collect()
    }

    /// What changes only with the problem or the method.
    #[wasm_bindgen(unchecked_return_type = "Outline")]
    pub fn outline(&self) -> JsValue {
        to_js(&outline::Outline::of(&self.stage))
    }

    /// A key that changes whenever the outline does.
    #[wasm_bindgen(js_name = outlineKey)]
    pub fn outline_key(&self) -> String {
        // The outline of data costs little, and is made again for each run.
        let problem = self
            .stage
            .step_context()
            .map_or_else(|| self.stage.run_id.to_string(), |step_context| step_context.problem().text().to_owned());
        let has_start_note =
            self.stage.step_context().is_some_and(|step_context| step_context.setup.start_note.is_some());
        format!("{} {} {has_start_note} {problem}", self.stage.run.info().id, self.stage.palette().is_dark())
    }

    /// What the controls show of the step on view. The guarantees take work, and come only if asked for.
    #[wasm_bindgen(unchecked_return_type = "Description")]
    pub fn describe(&self, guarantees: bool) -> JsValue {
        describe::Description::of(&self.stage, guarantees).to_js()
    }

    /// The same for an element without controls, with all their fields left blank.
    #[wasm_bindgen(js_name = describeFigures, unchecked_return_type = "Description")]
    pub fn describe_figures(&self) -> JsValue {
        describe::Description::of_figures(&self.stage).to_js()
    }

    /// The cost and the accuracy of the run on view, and of each that is pinned.
    #[wasm_bindgen(unchecked_return_type = "Standing[]")]
    pub fn comparison(&self) -> JsValue {
        to_js(&standings::Standing::all(&self.stage))
    }

    /// Whether there is a change to undo, and one to redo.
    #[wasm_bindgen(js_name = canUndo)]
    pub fn can_undo(&self, forward: bool) -> bool {
        self.memory.can()[usize::from(forward)]
    }

    /// The step on view, for a screen reader.
    #[wasm_bindgen(js_name = inWords)]
    pub fn in_words(&self) -> String {
        describe::in_words(&self.stage)
    }

    /// The rows of the table round the step on view.
    #[wasm_bindgen(unchecked_return_type = "Table")]
    pub fn table(&self) -> JsValue {
        to_js(&step_table::Table::of(&self.stage))
    }

    #[wasm_bindgen(unchecked_return_type = "Trace")]
    pub fn trace(&mut self, until: usize) -> JsValue {
        to_js(&self.stage.run.trace_until(until))
    }
}
