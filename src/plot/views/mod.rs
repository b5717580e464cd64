//! The views. Each is a function from one moment of a run to shapes.

mod baseline;
mod boundaries;
mod compare;
pub mod conditions;
mod controls;
mod convergence;
pub mod data;
mod dual;
mod dual_splitting;
mod field;
mod forces;
mod graph;
mod handle;
mod image;
mod level_sets;
mod level_values;
mod marks;
mod minimax;
mod multipliers;
mod newton;
pub mod own_paths;
mod parameters;
mod path;
mod penalty;
mod proximal;
mod rates;
mod region;
mod search;
mod sensitivity;
mod series;
mod surface;
mod sweeps;
mod words;
mod workbench;

pub use controls::{PanelControl, chart_controls, controls};
pub use handle::{DragKind, Handle};
pub use words::{main_words, read_out, symbol};

use super::camera::Plane;
use super::frame::{Frame, Rect};
use super::pinned::PinnedRun;
use super::raster::GridCache;
use super::sheet::Sheet;
use super::{Raster, Shape};
use crate::formula::Function;
use crate::methods::{Given, Mark, Method, MethodInfo, StepContext, View, key};
use crate::numerics::Subproblem;
use crate::run::Run;
use crate::scene::{Layer, Layers, Levels, ViewState};
use crate::text::{Text, text};
use std::any::Any;

/// A canvas in CSS pixels, and the device pixels to each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size {
    pub width: f64,
    pub height: f64,
    pub ratio: f64,
}

impl Size {
    pub fn rect(self) -> Rect {
        Rect { min: [0.0; 2], max: [self.width, self.height] }
    }
}

pub struct Context<'a> {
    pub step_context: StepContext<'a>,
    pub method: &'static dyn Method,
    pub run: &'a Run,
    pub pinned: &'a [PinnedRun],
    /// As the scene gives them.
    pub options: &'a Given,
    pub view: &'a ViewState,
    pub hidden: Layers,
    pub plane: Plane,
    pub marks: &'a [Mark],
    /// Changes whenever the run is replaced.
    pub run_id: u64,
    pub size: Size,
    /// False for an export, which has no buttons over it.
    pub is_on_screen: bool,
    /// How many times as wide as usual the cells of level sets may be.
    pub coarseness: f64,
    /// Whether a drag is going on, during which axes must hold still.
    pub is_dragging: bool,
    pub has_time: &'a mut dyn FnMut() -> bool,
}

impl Context<'_> {
    fn shows(&self, layer: Layer) -> bool {
        !self.hidden.contains(layer)
    }

    /// Whether the regions without values are marked.
    fn shows_stripes(&self) -> bool {
        self.shows(Layer::Stripes) && self.shows(Layer::Shading)
    }

    /// The function whose level sets are on view.
    fn surface(&self) -> Subproblem {
        let subproblem = (self.view.levels == Levels::Subproblem).then(|| self.step_context.surface()).flatten();
        subproblem.unwrap_or_else(|| Subproblem::of(self.step_context.problem().graphed()))
    }

    /// −1 where the level sets are those of an objective to maximise. They carry its values as typed, and not those of f.
    fn level_sign(&self) -> f64 {
        let problem = self.step_context.problem();
        if problem.reading().maximize && self.surface().is_just(problem.objective()) { -1.0 } else { 1.0 }
    }

    /// The formulas that must all have a value wherever the surface is shown. A maximum has one where its pieces do.
    fn formulas(&self) -> Vec<&Function> {
        let problem = self.step_context.problem();
        let objective =
            if problem.pieces().is_empty() { std::slice::from_ref(problem.objective()) } else { problem.pieces() };
        let goal = if problem.is_field() { problem.field() } else { objective };
        goal.iter().chain(problem.constraints().iter().map(|constraint| &constraint.function)).collect()
    }

    /// The names of the constraints that lack a value somewhere on the grid, if all other formulas have one everywhere.
    fn undefined_constraints(&self, grids: &mut GridCache) -> Option<Text> {
        let (formulas, constraints) = (self.formulas(), self.step_context.problem().constraints());
        if formulas[..formulas.len() - constraints.len()].iter().any(|formula| grids.has_gaps(formula)) {
            return None;
        }
        let undefined = constraints.iter().filter(|constraint| grids.has_gaps(&constraint.function));
        let names: Vec<Text> = undefined.map(|constraint| text!("${}$", constraint.name.as_str())).collect();
        match names.len() {
            ..=3 => names.into_iter().reduce(|a, b| text!("{} or {}", a, b)),
            _ => Some(text!("a constraint")),
        }
    }
}

pub struct Picture {
    pub shapes: Vec<Shape>,
    /// False if more time would improve it.
    pub complete: bool,
}

/// One canvas: what was last drawn on it, and what its view keeps from frame to frame.
#[derive(Default)]
pub struct Panel {
    pub raster: Raster,
    pub is_on_screen: bool,
    pub frame: Option<Frame>,
    pub handle: Option<Handle>,
    view: Option<View>,
    cache: Option<Box<dyn Any>>,
    unfinished: bool,
}

impl Panel {
    /// Draws `view`, or with none the level sets.
    pub fn draw(&mut self, view: Option<View>, context: &mut Context) -> Picture {
        self.begin(view);
        let sheet = match (view, context.plane) {
            (None, Plane::Graph) => graph::draw(self, context),
            (None, Plane::LevelSets(axes)) => level_sets::draw(self, context, axes),
            (Some(view), _) => match drawing(view) {
                Some(draw) => draw(self, context),
                None => series::described(self, context, view),
            },
        };
        self.end(sheet, context.size)
    }

    /// Leaves these layers out from now on.
    pub fn hide(&mut self, layers: Layers) {
        if std::mem::replace(&mut self.raster.hidden, layers) != layers {
            self.cache = None;
        }
    }

    fn begin(&mut self, view: Option<View>) {
        if self.view != view {
            *self = Self {
                view,
                is_on_screen: self.is_on_screen,
                raster: std::mem::take(&mut self.raster),
                ..Self::default()
            };
            self.raster.clear();
        }
        (self.handle, self.unfinished) = (None, false);
    }

    fn end(&mut self, sheet: Sheet, size: Size) -> Picture {
        self.frame = Some(sheet.frame);
        Picture { shapes: sheet.finish(size, self.raster.hidden), complete: !self.unfinished }
    }

    /// Runs `draw` with what this view kept from the last frame.
    fn with_cache<M: Default + 'static, T>(&mut self, draw: impl FnOnce(&mut Self, &mut M) -> T) -> T {
        let mut cache: Box<M> = self.cache.take().and_then(|cache| cache.downcast().ok()).unwrap_or_default();
        let drawn = draw(self, &mut cache);
        self.cache = Some(cache);
        drawn
    }

    /// The last frame's scales during a drag, and otherwise `wanted`.
    fn stable_scales(
        &self,
        context: &impl series::HasTimeline,
        wanted: [super::frame::Scale; 2],
    ) -> [super::frame::Scale; 2] {
        self.frame.filter(|_| context.timeline().is_dragging).map_or(wanted, |frame| [frame.x, frame.y])
    }
}

/// `None` for a plain chart, which its method describes.
fn drawing(view: View) -> Option<fn(&mut Panel, &mut Context) -> Sheet> {
    Some(match view {
        View::Penalty => penalty::draw,
        View::Parameters => parameters::draw,
        View::Convergence => convergence::draw,
        View::Multipliers => multipliers::draw,
        View::Dual => dual::draw,
        View::Conditions => conditions::draw,
        View::Sensitivity => sensitivity::draw,
        View::Workbench => workbench::draw,
        View::Condition => baseline::condition,
        View::Work => baseline::work,
        View::Search => search::draw,
        View::Merit => newton::merit::draw,
        View::Complementarity => newton::complementarity::draw,
        View::Envelope => proximal::envelope::draw,
        View::ProxMap => proximal::envelope::draw_map,
        View::ProxRegions => proximal::regions::draw,
        View::Kernel => proximal::kernel::draw,
        View::DualSplitting => dual_splitting::draw,
        View::Hull => minimax::hull::draw,
        View::Weights => minimax::weights::draw,
        View::Line => minimax::line::draw,
        View::Surface => surface::draw,
        View::OptionMap => sweeps::options::draw,
        View::StartMap => sweeps::starts::draw,
        View::Image => image::draw,
        View::Compare => |panel, context| compare::draw(panel, context, context.run, context.pinned, context.view),
        _ => return None,
    })
}

/// The method's own views and those that every method has, if they have anything to show of this problem.
pub fn offered(info: &MethodInfo, step_context: &StepContext) -> Vec<View> {
    let all = info.views.iter().copied().chain([
        View::Conditions,
        View::Sensitivity,
        View::Surface,
        View::OptionMap,
        View::StartMap,
    ]);
    all.filter(|&view| suits(view, info, step_context)).collect()
}

fn suits(view: View, info: &MethodInfo, step_context: &StepContext) -> bool {
    let (problem, first) = (step_context.problem(), &step_context.steps[0]);
    match view {
        View::Penalty if first.terms().next().is_some() && first.terms().all(|term| term.is_equality()) => false,
        View::Penalty | View::Multipliers | View::Dual | View::Slacks | View::Fejer => {
            !problem.constraints().is_empty()
        }
        View::Conditions => !problem.is_field() && !info.is_minimax(),
        View::Sensitivity => !problem.is_field() && !problem.constraints().is_empty(),
        View::Complementarity => problem.constraints().iter().any(|constraint| !constraint.equality),
        View::Image => problem.constraints().len() == 1,
        View::Condition => problem.dimension() > 1 && first.subproblem.as_ref().is_some_and(Subproblem::is_smooth),
        View::Parameters => step_context.solving().parameters().next().is_some(),
        View::Envelope => !problem.is_field(),
        View::DualSplitting => !first.vector(key::Z).is_empty(),
        View::Surface => problem.dimension() > 1 && !problem.is_field(),
        View::OptionMap => sweeps::options::candidates(info).len() > 1,
        View::ProxMap => problem.dimension() == 1,
        View::ProxRegions => {
            let has_terms = problem.composite().is_some_and(|composite| !composite.terms.is_empty());
            problem.dimension() <= 2 && (has_terms || !problem.constraints().is_empty())
        }
        _ => true,
    }
}
