use super::penalty::CORNER;
use super::{Content, Preset};

pub const LINE: &str = "minimize (x - 2)^2 + (y - 1)^2\nsubject to\n  x + 2y = 1";

pub static PRESETS: &[Preset] = &[
    Preset {
        id: "dual-proximal",
        title: "A proximal step on the dual",
        method: "multipliers",
        content: || &Content {
            caption: "In the dual view, a circle round the old $μ$ just touches a level set of the dual function at the new one. Drag the first $μ$.",
            problem: CORNER,
            options: "r=3 r_factor=1 mu=0.1, 0.2",
            start: &[0.0, 1.5],
            view: r#"{"step": 1}"#,
        },
    },
    Preset {
        id: "fixed-r",
        title: "No ill-conditioning at a fixed r",
        method: "multipliers",
        content: || &Content {
            caption: "$r$ never shrinks, so every subproblem is as easy as the first. The quadratic penalty, dashed, pays for each digit.",
            problem: LINE,
            options: "r=0.5 r_factor=1",
            start: &[0.0, 1.5],
            view: r#"{"step": 2, "panels": ["condition", "dual"]}"#,
        },
    },
    Preset {
        id: "duality-gap",
        title: "A duality gap, closed",
        method: "multipliers",
        content: || &Content {
            caption: "No straight line reaches into the dent of the image, so $d$ stays below $f*$. A narrow parabola does, and so the method still finds $x*$.",
            problem: "minimize x^4/4 - x^2 + 0.5x + y^2\nsubject to\n  x = 0",
            options: "r=0.15 r_factor=1",
            start: &[1.25, 0.75],
            view: r#"{"step": 1, "panels": ["image", "dual"]}"#,
        },
    },
    Preset {
        id: "no-multipliers",
        title: "Mangasarian–Fromovitz fails",
        method: "multipliers",
        content: || &Content {
            caption: "The discs share one point, where their gradients cancel and cannot balance $∇f$. No multipliers exist, and $μ$ grows for ever.",
            problem: "minimize (x - 0.25)^2 + (y - 1)^2\nsubject to\n  (x - 1)^2 + y^2 <= 1\n  (x + 1)^2 + y^2 <= 1",
            options: "max_steps=20",
            start: &[1.5, 1.25],
            view: r#"{"step": 6, "panels": ["dual", "multipliers"], "window": {"x": [-1.6, 2.1], "y": [-1.1, 1.7]}, "framed": true}"#,
        },
    },
    Preset {
        id: "entropy",
        title: "The exponential method",
        method: "rescaling",
        content: || &Content {
            caption: "Its dual distance is the Kullback–Leibler divergence, whose balls flatten against the axes and keep $μ$ positive.",
            problem: CORNER,
            options: "r=2 mu=1.3, 0.15",
            start: &[0.0, 1.5],
            view: r#"{"step": 1}"#,
        },
    },
    Preset {
        id: "beta-rests",
        title: "β doubles, then rests",
        method: "shifted-al1",
        content: || &Content {
            caption: "The slope of a type I penalty never passes $β$, so $β$ doubles until half of it covers $μ* = 3$. Then only the shift moves.",
            problem: "minimize (x - 2.5)^2 + (y - 2)^2\nsubject to\n  x + y <= 1.5",
            options: "",
            start: &[0.0, 1.0],
            view: r#"{"step": 4, "panels": ["parameters", "dual"]}"#,
        },
    },
    Preset {
        id: "sliding",
        title: "Sliding the penalty",
        method: "shifted-al2",
        content: || &Content {
            caption: "Each $θ$ keeps its shape, and slides until its tangent at the origin has the slope $μᵢ$.",
            problem: CORNER,
            options: "theta=quadratic-log r=2 r_factor=0.8 mu=0.2, 1.6",
            start: &[0.0, 1.5],
            view: r#"{"step": 2, "panels": ["penalty", "dual"]}"#,
        },
    },
    Preset {
        id: "workbench",
        title: "The θ workbench",
        method: "shifted-al2",
        content: || &Content {
            caption: "Drag on any of the five graphs. The slope of $θ$ at $y$ is the point of $θ*$ at which its slope is $y$.",
            problem: CORNER,
            options: "r=2",
            start: &[0.0, 1.5],
            view: r#"{"step": 1, "panels": ["workbench"], "thetas": ["log-barrier"], "point": -0.8}"#,
        },
    },
];
