use super::{Content, Preset};

const ROSENBROCK: &str = "minimize 100(y - x^2)^2 + (1 - x)^2";
const ROTATION: &str = "field (y, -x)";

pub static PRESETS: &[Preset] = &[
    Preset {
        id: "armijo",
        title: "Rosenbrock, always downhill",
        method: "descent",
        content: || &Content {
            caption: "Armijo's search halves $t$ until $f$ is under the acceptance line. In a bent valley that makes for many short steps.",
            problem: ROSENBROCK,
            options: "direction=newton search=armijo",
            start: &[-1.2, 1.0],
            view: r#"{"step": 2}"#,
        },
    },
    Preset {
        id: "nonmonotone",
        title: "Rosenbrock, sometimes uphill",
        method: "descent",
        content: || &Content {
            caption: "Zhang and Hager ask only that $f$ stay under an average $C$ of its past, so more of Newton's steps are taken whole.",
            problem: ROSENBROCK,
            options: "direction=newton search=zhang-hager-armijo",
            start: &[-1.2, 1.0],
            view: r#"{"step": 4}"#,
        },
    },
    Preset {
        id: "soft-threshold",
        title: "Soft thresholding",
        method: "proximal-point",
        content: || &Content {
            caption: "The proximal step of $|x|$ moves $1/λ$ toward 0, and stops there exactly. The envelope rounds the kink and keeps the minimiser.",
            problem: "minimize abs(x)",
            options: "lambda=0.8",
            start: &[3.0],
            view: r#"{"step": 1, "window": {"x": [-3.6, 3.6], "y": [-0.8, 4.4]}}"#,
        },
    },
    Preset {
        id: "over-relaxation",
        title: "Over-relaxation",
        method: "proximal-point",
        content: || &Content {
            caption: "Each step goes $ρ$ times as far as the proximal point $y$. Up to $ρ = 2$ the circles about the solution still shrink.",
            problem: "minimize (x-2)^2 + 3(y+1)^2 + xy",
            options: "lambda=3 rho=1.7",
            start: &[-2.0, 2.0],
            view: r#"{"step": 1}"#,
        },
    },
    Preset {
        id: "lima-1",
        title: "Lima's first quadratic",
        method: "inexact-proximal",
        content: || &Content {
            caption: "The run of table 4.3 in Lima's thesis, whose row $k$ is step $k − 1$ here. The valley is nearly flat, so it takes 98 steps.",
            problem: "minimize 0.3x^2 + y^2 + 0.916xy\n  - 0.05x + 0.01y",
            options: "inner=newton sigma=0.1 lambda=1 tolerance=1e-5",
            start: &[100.0, 100.0],
            view: r#"{"step": 16, "panels": ["convergence", "work"]}"#,
        },
    },
    Preset {
        id: "lima-2",
        title: "Lima's second quadratic",
        method: "inexact-proximal",
        content: || &Content {
            caption: "The run of table 4.6 in Lima's thesis. This valley is flatter still, and takes 333 steps. Lower $λ$ to hurry it.",
            problem: "minimize 1.3x^2 + 0.4y^2 + 1.4xy\n  + 0.01x - 0.3y",
            options: "inner=newton sigma=0.1 lambda=1 tolerance=1e-5",
            start: &[100.0, 100.0],
            view: r#"{"step": 55, "panels": ["convergence", "work"]}"#,
        },
    },
    Preset {
        id: "good-enough",
        title: "How rough a step may be",
        method: "inexact-proximal",
        content: || &Content {
            caption: "The inner solver stops where it first enters the region. Raise $σ$: the region grows, and fewer inner iterations are spent.",
            problem: "minimize x^2/2 + 5y^2 + xy + x^4/20",
            options: "inner=conjugate sigma=0.35 lambda=1",
            start: &[3.0, 1.0],
            view: r#"{"step": 1}"#,
        },
    },
    Preset {
        id: "quasiconvex",
        title: "Quasiconvex on a polygon",
        method: "interior-proximal",
        content: || &Content {
            caption: "$f$ is not convex, but its level sets are. The balls of the distance flatten against the walls, and the active slack collapses.",
            problem: "minimize -exp(-((x-3)^2 + (y-1)^2)/6)\nsubject to\n  x >= 0, y >= 0\n  x + y <= 2.5",
            options: "lambda=0.06",
            start: &[0.3, 1.6],
            view: r#"{"step": 2, "levels": "objective", "window": {"x": [-0.5, 3.4], "y": [-0.5, 2.9]}}"#,
        },
    },
    Preset {
        id: "two-firms",
        title: "A game of two firms",
        method: "interior-proximal",
        content: || &Content {
            caption: "Each firm sets its output against the other's, so no one function is minimised. At the equilibrium, $−T$ lies in the normal cone.",
            problem: "field (2x + y - 6, 0.5x + 2y - 5)\nsubject to\n  x >= 0, y >= 0\n  x + y <= 3, x <= 1.5",
            options: "lambda=1.5",
            start: &[0.3, 0.3],
            view: r#"{"step": 2, "window": {"x": [-0.6, 2.8], "y": [-0.4, 3.3]}}"#,
        },
    },
    Preset {
        id: "outside-start",
        title: "A start outside",
        method: "infeasible-proximal",
        content: || &Content {
            caption: "The walls are moved out until they hold the start, and then close in by half at each step, sweeping the iterate along.",
            problem: "minimize (x-2)^2 + (y+1)^2\nsubject to\n  x >= 0, y >= 0\n  x + y <= 3",
            options: "lambda=4",
            start: &[-2.0, 3.0],
            view: r#"{"step": 1, "levels": "objective", "window": {"x": [-3.4, 4.4], "y": [-1.6, 4.8]}}"#,
        },
    },
    Preset {
        id: "no-interior",
        title: "A set with no interior",
        method: "infeasible-proximal",
        content: || &Content {
            caption: "The set is a segment, so no interior method can start. The enlarged polygon always has an inside.",
            problem: "field (x - 3, y - 1)\nsubject to\n  x + y = 2\n  x >= 0, y >= 0",
            options: "",
            start: &[-2.0, 3.0],
            view: r#"{"step": 2, "window": {"x": [-2.6, 3.6], "y": [-1.4, 3.8]}}"#,
        },
    },
    Preset {
        id: "spiral-out",
        title: "A rotation: the explicit step",
        method: "projected-step",
        content: || &Content {
            caption: "Each step leaves along the tangent of a circle, so it ends outside it. No $λ$ helps. Now choose the proximal point method.",
            problem: ROTATION,
            options: "lambda=2 max_steps=16",
            start: &[1.0, 0.0],
            view: r#"{"step": 16}"#,
        },
    },
    Preset {
        id: "spiral-in",
        title: "A rotation: the proximal step",
        method: "proximal-point",
        content: || &Content {
            caption: "The proximal step arrives along the tangent of a circle, so it comes from outside it, and spirals in for every $λ$.",
            problem: ROTATION,
            options: "lambda=2",
            start: &[1.0, 0.0],
            view: r#"{"step": 16}"#,
        },
    },
];
