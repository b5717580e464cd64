use super::multipliers::LINE;
use super::{Content, Preset};

pub const CORNER: &str = "minimize (x - 2)^2 + (y - 1)^2\nsubject to\n  x^2 <= y\n  x + y <= 2";

pub static PRESETS: &[Preset] = &[
    Preset {
        id: "corner",
        title: "A corner",
        method: "smoothed-penalty",
        content: || &Content {
            caption: "Two walls meet at the solution. Each step halves $r$, and the minimiser slides into the corner. Drag $r$ and $β$, or type a problem of your own.",
            problem: CORNER,
            options: "r=2 beta=4",
            start: &[0.0, 1.5],
            view: r#"{"step": 3}"#,
        },
    },
    Preset {
        id: "inactive",
        title: "An inactive constraint",
        method: "smoothed-penalty",
        content: || &Content {
            caption: "The wall does not touch the solution, yet a wide $r$ feels it from afar. Watch its multiplier fade as $r$ shrinks.",
            problem: "minimize (x - 1)^2 + 2(y - 1)^2\nsubject to\n  x + y <= 3",
            options: "r=2 beta=4",
            start: &[2.75, 0.75],
            view: r#"{"step": 2}"#,
        },
    },
    Preset {
        id: "curved-wall",
        title: "A curved wall",
        method: "smoothed-penalty",
        content: || &Content {
            caption: "A linear objective has straight level sets. All the curvature that you see comes from the penalty.",
            problem: "minimize -x - a y\nsubject to\n  x^2/4 + y^2 <= 1\nlet a = 1 in [-3, 3]",
            options: "beta=4",
            start: &[-1.5, -1.25],
            view: r#"{"step": 2}"#,
        },
    },
    Preset {
        id: "nonconvex",
        title: "A nonconvex region",
        method: "smoothed-penalty",
        content: || &Content {
            caption: "The feasible crescent has two local solutions, one in each horn. Drag the start up or down to choose between them.",
            problem: "minimize -x + 0.2y\nsubject to\n  x^2 + y^2 <= 4\n  (x - 1)^2 + y^2 >= 2.25",
            options: "r=0.5 beta=2",
            start: &[-1.5, 1.0],
            view: r#"{"step": 2, "window": {"x": [-2.4, 2.6], "y": [-2.3, 2.5]}, "framed": true}"#,
        },
    },
    Preset {
        id: "small-beta",
        title: "β too small",
        method: "smoothed-penalty",
        content: || &Content {
            caption: "Here $μ* = 3$. With a smaller $β$ the path $r → 0$ ends outside the wall, and the iterates turn feasible only once $β θ′(0)$ passes it.",
            problem: "minimize (x - 2.5)^2 + (y - 2)^2\nsubject to\n  x + y <= 1.5",
            options: "beta=0.5",
            start: &[0.0, 1.0],
            view: r#"{"step": 3}"#,
        },
    },
    Preset {
        id: "equality",
        title: "An equality",
        method: "smoothed-penalty",
        content: || &Content {
            caption: "An equality counts as two inequalities, and has no interior. The promise lapses: $β$ keeps growing to the end.",
            problem: "minimize (x - 2)^2 + (y - 1.5)^2\nsubject to\n  x^2 + y^2 = 1",
            options: "",
            start: &[-1.25, 1.25],
            view: r#"{"step": 2, "window": {"x": [-1.7, 2.5], "y": [-1.3, 2.1]}, "framed": true}"#,
        },
    },
    Preset {
        id: "rosenbrock-disc",
        title: "Rosenbrock on a disc",
        method: "smoothed-penalty",
        content: || &Content {
            caption: "The thin line is Newton's path inside step 1, along the curved valley. The disc stops it short of $(1, 1)$.",
            problem: "minimize 100(y - x^2)^2 + (1 - x)^2\nsubject to\n  x^2 + y^2 <= 1",
            options: "",
            start: &[-1.2, 1.0],
            view: r#"{"step": 1}"#,
        },
    },
    Preset {
        id: "infeasible",
        title: "No feasible point",
        method: "smoothed-penalty",
        content: || &Content {
            caption: "The disc and the half plane do not meet. $β$ doubles at every step, and the iterates settle where the total violation is least.",
            problem: "minimize x^2 + (y - 2)^2\nsubject to\n  x^2 + y^2 <= 1\n  x + y >= 2.5",
            options: "",
            start: &[-1.5, 0.0],
            view: r#"{"step": 8}"#,
        },
    },
    Preset {
        id: "one-variable",
        title: "One variable",
        method: "smoothed-penalty",
        content: || &Content {
            caption: "The subproblem is $f$ plus a rounded ramp. Shrink $r$ to sharpen the bend, and raise $β$ to steepen it.",
            problem: "minimize x^2\nsubject to\n  x >= 1",
            options: "r=0.5 beta=3",
            start: &[2.25],
            view: r#"{"step": 1}"#,
        },
    },
    Preset {
        id: "rosen-suzuki",
        title: "Four variables",
        method: "smoothed-penalty",
        content: || &Content {
            caption: "Rosen and Suzuki's problem. The picture is a slice through the iterate, so the walls move as the other variables do.",
            problem: "minimize x1^2 + x2^2 + 2x3^2 + x4^2 - 5x1 - 5x2 - 21x3 + 7x4\nsubject to\n  \
                      x1^2 + x2^2 + x3^2 + x4^2 + x1 - x2 + x3 - x4 <= 8\n  \
                      x1^2 + 2x2^2 + x3^2 + 2x4^2 - x1 - x4 <= 10\n  \
                      2x1^2 + x2^2 + x3^2 + 2x1 - x2 - x4 <= 5",
            options: "",
            start: &[0.0; 4],
            view: r#"{"step": 3, "axes": [1, 2]}"#,
        },
    },
    Preset {
        id: "central-path",
        title: "The central path",
        method: "barrier",
        content: || &Content {
            caption: "A barrier's minimisers run from the middle of the feasible set to the solution, and never touch a wall.",
            problem: "maximize x + 2y\nsubject to\n  x + y <= 4\n  y <= 2 + x/4\n  x <= 3.5\n  x, y >= 0",
            options: "r=4 r_factor=0.4",
            start: &[2.75, 0.25],
            view: r#"{"step": 3, "window": {"x": [-0.4, 3.9], "y": [-0.5, 2.9]}, "framed": true}"#,
        },
    },
    Preset {
        id: "exact-threshold",
        title: "The exact penalty's threshold",
        method: "exterior-penalty",
        content: || &Content {
            caption: "Drag $β$ across $|μ*| = 1.2$. Below it the V touches the image beside the wall; above it, its tip touches the solution itself.",
            problem: LINE,
            options: "power=1 beta=0.5",
            start: &[0.0, 1.5],
            view: r#"{"step": 1, "panels": ["image", "multipliers"]}"#,
        },
    },
    Preset {
        id: "ill-conditioning",
        title: "Ill-conditioning",
        method: "exterior-penalty",
        content: || &Content {
            caption: "A parabola is flat at its top, so it needs $β → ∞$, and the valley narrows at each step. Multipliers, dashed, do without.",
            problem: LINE,
            options: "beta=0.25 beta_factor=4",
            start: &[0.0, 1.5],
            view: r#"{"step": 3}"#,
        },
    },
];
