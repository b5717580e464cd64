//! The menus and boxes that belong to one view.

use super::{compare, conditions, dual, rates, sensitivity, surface, sweeps, workbench};
use crate::methods::{MethodInfo, StepContext, View};
use crate::scene::ViewState;
use crate::text::{Error, Text};

/// How a control changes what is on view, given its new value as text.
type Setter = Box<dyn Fn(&mut ViewState, &str) -> Result<(), Error>>;

/// A menu that belongs to one view, with a box to type in if it has a placeholder. With no choices it is only the box.
pub struct PanelControl {
    pub label: Text,
    /// Each value, with how it is shown.
    pub choices: Vec<(String, String)>,
    pub chosen: String,
    pub placeholder: Option<Text>,
    pub set: Setter,
}

impl PanelControl {
    pub(super) fn menu(
        label: Text,
        choices: impl IntoIterator<Item = (&'static str, Text)>,
        chosen: &str,
        set: impl Fn(&mut ViewState, &str) + 'static,
    ) -> Self {
        let choices = choices.into_iter().map(|(id, name)| (id.to_owned(), name.to_string())).collect();
        let set = move |view: &mut ViewState, value: &str| {
            set(view, value);
            Ok(())
        };
        Self { label, choices, chosen: chosen.into(), placeholder: None, set: Box::new(set) }
    }
}

pub fn controls(
    view: View,
    info: &'static MethodInfo,
    step_context: &StepContext,
    state: &ViewState,
) -> Vec<PanelControl> {
    match view {
        View::Dual => dual::controls(step_context, state),
        View::Conditions => conditions::controls(step_context, state),
        View::Sensitivity => sensitivity::controls(step_context, state),
        View::Workbench => workbench::controls(state),
        View::Surface => surface::controls(state),
        View::OptionMap => sweeps::options::controls(info, state),
        _ => chart_controls(view, state, true),
    }
}

/// Those of the charts that data have too.
pub fn chart_controls(view: View, state: &ViewState, counts_evaluations: bool) -> Vec<PanelControl> {
    let cost = (view == View::Compare && counts_evaluations).then(|| compare::cost_control(state));
    cost.into_iter().chain(matches!(view, View::Convergence | View::Compare).then(|| rates::control(state))).collect()
}
