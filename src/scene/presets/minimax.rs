use super::{Content, Preset};

pub const ULLOA_1: &str = "minimize max(\n  x^4 + y^2,\n  (2 - x)^2 + (2 - y)^2,\n  2exp(y - x))";
pub const ULLOA_2: &str = "minimize max(\n  x^2 + y^4,\n  (2 - x)^2 + (2 - y)^2,\n  2exp(y - x))";

pub static PRESETS: &[Preset] = &[
    Preset {
        id: "jamming",
        title: "Jamming at a kink",
        method: "minimax-steepest",
        content: || &Content {
            caption: "With $ε = 0$ the steps bounce between two ridges and die at the origin, though $φ$ falls on to $(0, −3)$. Raise $ε$ to free them.",
            problem: "minimize max(\n  5x + y,\n  -5x + y,\n  x^2 + y^2 + 4y)",
            options: "epsilon=0",
            start: &[1.0, 1.0],
            view: r#"{"step": 2, "window": {"x": [-2, 2], "y": [-3.4, 1.4]}}"#,
        },
    },
    Preset {
        id: "zang-order",
        title: "The order matters",
        method: "zang",
        content: || &Content {
            caption: "Zang rounds one pair after another, so this symmetric problem gets a lopsided minimiser. Swap two of the functions, and it moves.",
            problem: "minimize max(\n  2y,\n  -y + sqrt(3)x,\n  -y - sqrt(3)x)",
            options: "r=4 order=1",
            start: &[-0.9, 0.7],
            view: r#"{"step": 1, "window": {"x": [-1.3, 1.3], "y": [-1.3, 1.1]}, "framed": true}"#,
        },
    },
    Preset {
        id: "fixed-width",
        title: "No need for r → 0",
        method: "bertsekas-smoothing",
        content: || &Content {
            caption: "$r$ stays at 1. The rounded corner slides until it lies over the true one, as a multiplier method's penalty does.",
            problem: ULLOA_1,
            options: "r_factor=1",
            start: &[1.6, 1.5],
            view: r#"{"step": 1}"#,
        },
    },
    Preset {
        id: "ulloa-1",
        title: "Ulloa's first problem",
        method: "log-sum-exp",
        content: || &Content {
            caption: "Three functions meet at the solution, and 0 lies inside the triangle of their gradients. Drag $r$ to melt the kinks.",
            problem: ULLOA_1,
            options: "",
            start: &[2.0, 2.0],
            view: r#"{"step": 1}"#,
        },
    },
    Preset {
        id: "least-deviations",
        title: "Least absolute deviations",
        method: "l1-smoothing",
        content: || &Content {
            caption: "A line of slope $x$ and intercept $y$ through five points, one of them wild. The best line passes through two of the others.",
            problem: "minimize |y - 1| + |x + y - 1.2|\n  + |2x + y - 8| + |3x + y - 2.9|\n  + |4x + y - 4.2|",
            options: "",
            start: &[1.5, 2.0],
            view: r#"{"step": 1}"#,
        },
    },
    Preset {
        id: "ulloa-2",
        title: "Ulloa's second problem",
        method: "han",
        content: || &Content {
            caption: "Only two functions are active, so the solution lies on a ridge. The model has the same kinks, straightened.",
            problem: ULLOA_2,
            options: "",
            start: &[2.0, 2.0],
            view: r#"{"step": 2, "levels": "objective"}"#,
        },
    },
    Preset {
        id: "saddle",
        title: "Stationary, but no minimum",
        method: "murray-overton",
        content: || &Content {
            caption: "At the origin 0 is in the hull, and a first-order method stops. But $φ$ falls along the ridge. Move the start off the axis.",
            problem: "minimize max(\n  (x - 1)^2,\n  (x + 1)^2) - y^2 + y^4/4",
            options: "",
            start: &[1.5, 0.0],
            view: r#"{"step": 9, "levels": "objective", "panels": ["hull", "line"], "window": {"x": [-1.8, 1.8], "y": [-2, 2]}}"#,
        },
    },
    Preset {
        id: "chebyshev",
        title: "A Chebyshev line fit",
        method: "osborne-watson",
        content: || &Content {
            caption: "A line of slope $x$ and intercept $y$ through three points. The residuals are linear, so one linear programme makes all three equal.",
            problem: "minimize max(\n  |y|,\n  |x + y - 1|,\n  |2x + y - 4|)",
            options: "",
            start: &[0.5, 1.0],
            view: r#"{"step": 1, "panels": ["hull", "line"]}"#,
        },
    },
    Preset {
        id: "two-legs",
        title: "Horizontal and vertical steps",
        method: "charalambous-conn",
        content: || &Content {
            caption: "Horizontal steps lower both functions, and run beside the ridge. Vertical steps make them level, and hop onto it.",
            problem: "minimize max(\n  -x - y,\n  -x - y + x^2 + y^2 - 1)",
            options: "epsilon=3",
            start: &[0.0, 1.5],
            view: r#"{"step": 4}"#,
        },
    },
    Preset {
        id: "double-well",
        title: "max(x², 1 − x²)",
        method: "gigola-gomez",
        content: || &Content {
            caption: "With $v = (½, ½)$, the regularised function is $x⁴ − x² + ¾$ on $[−1, 1]$: smooth, below $φ$, and with the same two minimisers.",
            problem: "minimize max(x^2, 1 - x^2)",
            options: "",
            start: &[0.2],
            view: r#"{"step": 1, "panels": ["weights", "convergence"], "window": {"x": [-1.3, 1.3], "y": [0.2, 1.5]}}"#,
        },
    },
];
