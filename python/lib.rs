//! `proxlab._native`: the crate, for the Python package. Scenes, options and traces cross as JSON text.

use proxlab::{FigureFormat, FigureOptions, Problem, Scene, Trace};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

pyo3::import_exception!(proxlab._error, Error);

/// How long Ctrl+C may go unnoticed.
const POLL: Duration = Duration::from_millis(50);
/// That of a main thread on Linux. The reader of formulas is recursive.
const STACK_BYTES: usize = 8 << 20;

fn refusal(error: proxlab::Error) -> PyErr {
    match error.place() {
        Some(place) => Error::new_err((error.to_string(), place.line, place.column, place.text.clone())),
        None => Error::new_err(error.to_string()),
    }
}

/// Does `work` on a thread of its own, so that Python can be interrupted even within a step. `work` is given a flag
/// that is raised once nobody waits for its result.
fn interruptibly<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(&AtomicBool) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let is_abandoned = Arc::new(AtomicBool::new(false));
    let (sender, receiver) = mpsc::channel();
    let flag = is_abandoned.clone();
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || sender.send(work(&flag)).is_ok())?;
    py.detach(move || {
        loop {
            match receiver.recv_timeout(POLL) {
                Ok(result) => return result,
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                    .inspect_err(|_| is_abandoned.store(true, Ordering::Relaxed))?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("proxlab failed by a fault of its own."));
                }
            }
        }
    })
}

fn trace_of(scene: &Scene, is_abandoned: &AtomicBool) -> PyResult<Trace> {
    let mut run = scene.run().map_err(refusal)?;
    if run.any(|_| is_abandoned.load(Ordering::Relaxed)) {
        return Err(PyRuntimeError::new_err("The run was interrupted."));
    }
    Ok(run.finish())
}

/// The scene that a problem text, a link or JSON stands for.
#[pyfunction]
fn read(text: &str) -> PyResult<String> {
    Ok(Scene::read(text).map_err(refusal)?.to_json())
}

/// Refuses a scene that cannot be run. It takes no step.
#[pyfunction]
fn check(py: Python, scene: String) -> PyResult<()> {
    interruptibly(py, move |_| Scene::read(&scene).and_then(|scene| scene.run()).map(drop).map_err(refusal))
}

#[pyfunction]
fn with_method(scene: &str, method: &str) -> PyResult<String> {
    Ok(Scene::read(scene).map_err(refusal)?.switched_to(method).to_json())
}

#[pyfunction]
fn constants(problem: &str) -> PyResult<Vec<(String, f64)>> {
    let problem = Problem::parse(problem).map_err(refusal)?;
    Ok(problem.constants().map(|(name, value)| (name.to_owned(), value)).collect())
}

#[pyfunction]
fn solve(py: Python, scene: String) -> PyResult<String> {
    interruptibly(py, move |is_abandoned| {
        let trace = trace_of(&Scene::read(&scene).map_err(refusal)?, is_abandoned)?;
        serde_json::to_string(&trace).map_err(|error| PyRuntimeError::new_err(error.to_string()))
    })
}

/// A figure in the format that the ending of `name` asks for.
#[pyfunction]
fn plot(py: Python, scene: String, name: PathBuf, options: &str) -> PyResult<Vec<u8>> {
    let format = FigureFormat::of_path(&name).map_err(refusal)?;
    let options: FigureOptions = serde_json::from_str(options)
        .map_err(|error| Error::new_err(format!("The figure's options are not valid: {error}.")))?;
    interruptibly(py, move |is_abandoned| {
        let scene = Scene::read(&scene).map_err(refusal)?;
        // Drawing cannot be stopped. So the run is first taken alone, and an endless one never gets that far.
        trace_of(&scene, is_abandoned)?;
        scene.plot(format, &options).map_err(refusal)
    })
}

/// Runs the command line, and returns its exit code.
#[pyfunction]
fn command(arguments: Vec<OsString>) -> u8 {
    proxlab::cli::main_with(arguments)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{check, command, constants, plot, read, solve, with_method};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
