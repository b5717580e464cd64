//! Comparisons, maps and surfaces.

use super::Preset;
use super::problems::ULLOA_1;

pub static PRESETS: &[Preset] = &[
    Preset {
        id: "lima-experiment",
        title: "Lima's experiment",
        method: "inexact-proximal",
        caption: "The inexact proximal method against Zhang and Hager's nonmonotone search, on Lima's first quadratic and with the same test.",
        problem: "minimize 0.3x^2 + y^2 + 0.916xy\n  - 0.05x + 0.01y",
        options: "inner=conjugate sigma=0.1 tolerance=1e-5",
        start: &[100.0, 100.0],
        view: r#"{"step": 20, "levels": "objective", "panels": ["compare", "work"], "compare": [
                {"method": "inexact-proximal", "options": {"inner": "newton", "sigma": 0.1, "tolerance": 1e-5}},
                {"method": "descent", "options": {"direction": "steepest", "search": "zhang-hager-wolfe", "tolerance": 1e-5}}]}"#,
    },
    Preset {
        id: "ulloa-experiment",
        title: "Ulloa's experiment",
        method: "gigola-gomez",
        caption: "Three variants of Gígola and Gómez's method against Charalambous and Conn's, on Ulloa's first problem. Count by evaluations too.",
        problem: ULLOA_1,
        options: "direction=bfgs search=armijo",
        start: &[2.0, 2.0],
        view: r#"{"step": 4, "levels": "objective", "panels": ["compare", "hull"], "compare": [
                {"method": "gigola-gomez", "options": {"direction": "bfgs", "search": "exact"}},
                {"method": "gigola-gomez", "options": {"direction": "steepest", "search": "armijo"}},
                {"method": "charalambous-conn"}]}"#,
    },
    Preset {
        id: "feasibility-map",
        title: "A map over r and β",
        method: "smoothed-penalty",
        caption: "Each cell is a whole run. Above a threshold in $β$, no iterate is infeasible. Press a cell to load its run.",
        problem: "minimize (x-2)^2 + (y-1)^2\nsubject to\n  x^2 <= y\n  x + y <= 2",
        options: "",
        start: &[0.0, 0.5],
        view: r#"{"step": 2, "panels": ["map", "convergence"], "by_feasibility": true}"#,
    },
    Preset {
        id: "basins",
        title: "Which minimum?",
        method: "descent",
        caption: "Himmelblau's function has four minima. The map colours each start by the one that it leads to. Try other directions.",
        problem: "minimize (x^2 + y - 11)^2\n  + (x + y^2 - 7)^2",
        options: "direction=newton search=armijo",
        start: &[-0.8, 0.6],
        view: r#"{"step": 100, "panels": ["starts", "convergence"], "window": {"x": [-5, 5], "y": [-5, 5]}}"#,
    },
    Preset {
        id: "barrier-wall",
        title: "The wall of a barrier",
        method: "barrier",
        caption: "Drag the surface to turn it. Then choose the smoothed penalty, and the wall becomes a crease.",
        problem: "minimize (x-2)^2 + (y-1)^2\nsubject to\n  x^2 <= y\n  x + y <= 2",
        options: "",
        start: &[-0.8, 1.6],
        view: r#"{"step": 2, "turn": [30, 38], "panels": ["surface", "penalty"], "window": {"x": [-2.1, 1.9], "y": [-0.2, 4.1]}}"#,
    },
];
