//! What becomes of a scene when its problem is typed over.
//!
//! Half-typed text is often a problem of its own, which the user's method, options or start do not suit. So their
//! choices are kept apart from the scene, and each new text gets as many of them as suit it.

use super::Stage;
use crate::methods::{Given, choose, default_for, method_name};
use crate::problem::Problem;
use crate::run::trap_at;
use crate::scene::{Pin, Scene, Statement, ViewState};
use crate::text::{Error, Text, text};

/// The outcome of the last retyping.
pub(super) struct Retyped {
    method: MethodChoice,
    start: StartChoice,
    /// The scene that came of these. Whatever differs from it later is a new choice.
    outcome: Scene,
    /// Which choices had to give way, and why.
    notes: Vec<Text>,
}

#[derive(Clone)]
struct MethodChoice {
    id: &'static str,
    /// One who left the method at its default gets the default for each new kind of problem.
    is_default: bool,
    /// The options that were set, each group with the method that it was set for. Later ones prevail.
    options: Vec<Pin>,
}

/// The choices that hold only for one list of variables.
#[derive(Clone)]
struct StartChoice {
    variables: Vec<String>,
    point: Option<Vec<f64>>,
    /// A user who starts at a saddle or a pole on purpose keeps that start.
    was_trap: bool,
    /// For its window, its axes and its probe.
    view: ViewState,
}

impl MethodChoice {
    fn options_for(&self, id: &str) -> Given {
        let carried_over = |pin: &Pin| {
            Scene { options: pin.options.clone(), ..Scene::new("") }.with_method(&pin.method).switched_to(id).options
        };
        self.options.iter().flat_map(carried_over).collect()
    }
}

impl StartChoice {
    fn suits(&self, problem: &Problem) -> bool {
        self.point.as_ref().is_none_or(|point| {
            problem.undefined_at(point).is_none() && (self.was_trap || trap_at(problem, point).is_none())
        })
    }
}

impl Stage {
    /// Takes typed text, and keeps as much of the rest of the scene as suits the new problem.
    pub fn retype(&mut self, text: &str) -> Result<(), Error> {
        let problem = Problem::parse(text)?;
        let Some(old) = self.step_context().map(|step_context| step_context.problem()) else {
            let view = ViewState { tab: self.scene.view.tab, table: self.scene.view.table, ..ViewState::default() };
            return self.set(Scene { view, ..Scene::new(text) });
        };
        let (method, start) = (self.method_choice(old), self.start_choice(old));
        let mut scene = Scene { problem: Statement::Text(text.to_owned()), start: None, ..self.scene.clone() };
        let mut notes = Vec::new();
        if problem.variables() == start.variables {
            let view = &mut scene.view;
            (view.axes, view.window, view.framed) = (start.view.axes, start.view.window, start.view.framed);
            view.probe.clone_from(&start.view.probe);
            if start.suits(&problem) {
                scene.start.clone_from(&start.point);
            } else {
                notes.push(text!("Your start does not suit this problem, so another is used."));
            }
        } else {
            (scene.view.axes, scene.view.window, scene.view.probe) = (None, None, None);
        }
        let scene = with_suitable_method(scene, &problem, &method, &mut notes);
        self.set(with_options_in_page(scene, &problem, Some(old)))?;
        self.retyped = Some(Retyped { method, start, outcome: self.saved(), notes });
        Ok(())
    }

    /// Changes the method. Options that the new one shares are kept, unless together they do not suit it.
    pub fn set_method(&mut self, id: &str) -> Result<(), Error> {
        let switched = self.saved().switched_to(id);
        let bare = Scene { options: Default::default(), ..switched.clone() };
        let [switched, bare] = [switched, bare].map(|scene| match self.step_context() {
            Some(now) => with_options_in_page(scene, now.problem(), None),
            None => scene,
        });
        self.set(switched).or_else(|_| self.set(bare))
    }

    /// Which of the user's choices do not suit the problem as it was last typed.
    pub fn retyping_notes(&self) -> &[Text] {
        let is_current = |last: &&Retyped| last.outcome.method.as_deref() == Some(self.run.info().id);
        self.last_retyping().filter(is_current).map_or(&[], |last| &last.notes)
    }

    /// `None` once the problem has been changed by other means.
    fn last_retyping(&self) -> Option<&Retyped> {
        self.retyped.as_ref().filter(|last| last.outcome.problem == self.scene.problem)
    }

    fn method_choice(&self, problem: &Problem) -> MethodChoice {
        let (id, mut options) = (self.run.info().id, self.scene.options.clone());
        let mut choice = match self.last_retyping().filter(|last| last.outcome.method.as_deref() == Some(id)) {
            // An option that has gone was undone, and the older choices would bring it back.
            Some(last) if last.outcome.options.keys().all(|name| options.contains_key(name)) => {
                options.retain(|name, value| last.outcome.options.get(name) != Some(value));
                last.method.clone()
            }
            _ => MethodChoice { id, is_default: id == default_for(problem), options: Vec::new() },
        };
        choice.options.extend((!options.is_empty()).then(|| Pin { method: id.into(), options }));
        choice
    }

    fn start_choice(&self, problem: &Problem) -> StartChoice {
        let (variables, view) = (problem.variables().to_vec(), self.scene.view.clone());
        match self.last_retyping().filter(|last| last.outcome.start == self.saved().start) {
            Some(last) if last.start.variables == variables => StartChoice { view, ..last.start.clone() },
            Some(last) => last.start.clone(),
            None => {
                let point = self.scene.start.clone();
                let was_trap = point.as_ref().is_some_and(|point| trap_at(problem, point).is_some());
                StartChoice { variables, point, was_trap, view }
            }
        }
    }
}

/// Adds the options that the page sets for this method and `problem`, such as ADMM's split by variables. Those that
/// the `old` problem called for too are left as the user had them.
fn with_options_in_page(mut scene: Scene, problem: &Problem, old: Option<&Problem>) -> Scene {
    let Ok(method) = choose(scene.method.as_deref(), problem) else { return scene };
    let before = old.map(|old| method.options_in_page(old)).unwrap_or_default();
    for (name, value) in method.options_in_page(problem).into_iter().filter(|(name, _)| !before.contains_key(name)) {
        scene.options.entry(name).or_insert(value);
    }
    scene
}

/// Gives up as little of `choice` as will do, and adds to `notes` what that was.
fn with_suitable_method(scene: Scene, problem: &Problem, choice: &MethodChoice, notes: &mut Vec<Text>) -> Scene {
    let (default, mut id) = (default_for(problem), choice.id);
    if let Err(misfit) = choose(Some(id), problem) {
        notes.push(text!("{} {} is used instead.", misfit.cause().clone(), method_name(default)));
        id = default;
    } else if choice.is_default && id != default {
        notes.push(text!("The method is now {}, the usual one for this kind of problem.", method_name(default)));
        id = default;
    }
    let mut scene = Scene { options: choice.options_for(id), ..scene }.with_method(id);
    let runs = |scene: &Scene| scene.run_on(problem.clone()).is_ok();
    if scene.options.is_empty() || runs(&scene) {
        return scene;
    }
    // Nor need a problem still have two blocks of variables.
    let had_blocks = ["split", "first"].map(|name| scene.options.remove(name).is_some()).contains(&true);
    if had_blocks && runs(&scene) {
        notes.push(text!("Your split does not suit this problem, so the default is used."));
        return scene;
    }
    // A list of multipliers may no longer match the constraints.
    if scene.options.remove("mu").is_some() && runs(&scene) {
        notes.push(text!("Your $μ$ does not suit these constraints, so the default is used."));
    } else {
        scene.options.clear();
        notes.push(text!("Your options do not suit this problem, so the defaults are used."));
    }
    scene
}
