use super::Preset;
use super::problems::CORNER;

const MARATOS: &str = "minimize 2(x^2 + y^2 - 1) - x\nsubject to\n  x^2 + y^2 = 1";
const POLYGON: &str = "maximize 2x + 3y\nsubject to\n  x + 2y <= 8\n  3x + y <= 12\n  -x + y <= 3\n  x, y >= 0";

pub static PRESETS: &[Preset] = &[
    Preset {
        id: "sqp",
        title: "A QP at each step",
        method: "sqp",
        caption: "Each step minimises a quadratic model, whose level sets you see, within the straightened constraints. Near the solution the number of right digits doubles at each step.",
        problem: CORNER,
        options: "mu=1",
        start: &[2.5, 2.0],
        view: r#"{"step": 1}"#,
    },
    Preset {
        id: "maratos",
        title: "The Maratos effect",
        method: "sqp",
        caption: "The full step ends much nearer the solution, yet it raises both $f$ and the violation. So the merit function rejects a good step, and the search cuts it short.",
        problem: MARATOS,
        options: "correction=false mu=-1.5",
        start: &[0.8, 0.6],
        view: r#"{"step": 1, "levels": "objective", "panels": ["merit", "convergence"]}"#,
    },
    Preset {
        id: "maratos-corrected",
        title: "A second-order correction",
        method: "sqp",
        caption: "The same step, with a short move back toward the circle. Now the merit function accepts it whole, and the error falls quadratically from the start.",
        problem: MARATOS,
        options: "mu=-1.5",
        start: &[0.8, 0.6],
        view: r#"{"step": 1, "levels": "objective", "panels": ["merit", "convergence"]}"#,
    },
    Preset {
        id: "near-central-path",
        title: "Near the central path",
        method: "interior-point",
        caption: "Each step aims at the point $x(r)$ of the central path, where every $sᵢμᵢ$ is $r$, and does not wait to reach it. A larger $σ$ keeps nearer to the path, and takes more steps.",
        problem: POLYGON,
        options: "sigma=0.3",
        start: &[0.5, 2.5],
        view: r#"{"step": 2}"#,
    },
    Preset {
        id: "barrier-or-primal-dual",
        title: "Barrier against primal–dual",
        method: "interior-point",
        caption: "The barrier method solves each subproblem to the end, with many Newton steps. The primal–dual method takes one for each $r$, and needs far fewer evaluations.",
        problem: POLYGON,
        options: "sigma=0.2",
        start: &[0.5, 2.5],
        view: r#"{"step": 4, "compare": [{"method": "barrier", "options": {"r": 5}}], "by_evaluations": true, "panels": ["compare", "complementarity"]}"#,
    },
    Preset {
        id: "waechter-biegler",
        title: "Wächter and Biegler's trap",
        method: "interior-point",
        caption: "Newton's steps meet the linearised constraints and keep the slacks positive. Here that traps them left of $x = −1$, and they shrink to nothing. With the step “merit”, restoring feasibility gets them out.",
        problem: "minimize x\nsubject to\n  x^2 - y = 1\n  y >= 0\n  x >= 0.5",
        options: "search=full max_steps=12",
        start: &[-2.0, 3.0],
        view: r#"{"step": 12, "window": {"x": [-2.6, 2.2], "y": [-1.4, 3.4]}, "framed": true, "panels": ["parameters", "residuals"]}"#,
    },
];
