//! The optimality conditions and duality, which need no method.

use super::Preset;

pub static PRESETS: &[Preset] = &[
    Preset {
        id: "kkt-corner",
        title: "The KKT conditions at a corner",
        method: "multipliers",
        caption: "At the minimiser, $−∇f$ lies in the cone of the active gradients. Drag the point along a boundary, and a way down appears.",
        problem: "minimize (x - 2)^2 + (y - 2)^2\nsubject to\n  x^2 + y^2/4 <= 1.25\n  x + 3y <= 4",
        options: "",
        start: &[0.0, 0.0],
        view: r#"{"step": 100, "main": "conditions", "panels": ["conditions", "multipliers"], "probe": [1, 1], "window": {"x": [-1.3, 2.6], "y": [-0.7, 2.5]}}"#,
    },
    Preset {
        id: "cusp",
        title: "A minimiser that is no KKT point",
        method: "multipliers",
        caption: "Kuhn and Tucker's cusp. The two gradients cancel, so LICQ and MFCQ fail, and the linearised constraints allow a step that the true ones do not.",
        problem: "minimize -x\nsubject to\n  y <= (1 - x)^3\n  y >= 0",
        options: "max_steps=20",
        start: &[0.25, 0.25],
        view: r#"{"step": 20, "main": "conditions", "panels": ["conditions", "multipliers"], "probe": [1, 0], "window": {"x": [-0.1, 1.8], "y": [-0.6, 0.9]}}"#,
    },
    Preset {
        id: "critical-cone",
        title: "A saddle that is a minimum",
        method: "multipliers",
        caption: "The Hessian is indefinite, but it curves up along every direction of the critical cone. Lower $a$ below $−2$, and a way down enters the quadrant.",
        problem: "minimize x^2 + y^2 + a xy\nsubject to\n  x >= 0\n  y >= 0\nlet a = 3 in [-4, 4]",
        options: "",
        start: &[1.0, 0.5],
        view: r#"{"step": 100, "main": "conditions", "panels": ["conditions", "convergence"], "probe": [0, 0], "window": {"x": [-1.2, 1.6], "y": [-1.1, 1.3]}}"#,
    },
    Preset {
        id: "price",
        title: "A multiplier is a price",
        method: "multipliers",
        caption: "One more hour $b$ earns $μ₁$, the slope of the best profit. Raise $b$: the price falls at each corner, and at last to $0$.",
        problem: "maximize 3x + 2y\nsubject to\n  x + y <= b\n  x <= 3\n  y <= 2\n  x >= 0, y >= 0\nlet b = 4 in [1, 6]",
        options: "",
        start: &[1.0, 0.5],
        view: r#"{"step": 100, "levels": "objective", "main": "sensitivity", "panels": ["sensitivity", "multipliers"], "constraint": 0, "window": {"x": [-0.5, 4.5], "y": [-0.5, 3]}}"#,
    },
    Preset {
        id: "gap-over-a-set",
        title: "A duality gap over a set",
        method: "multipliers",
        caption: "Only $x ≤ 1/2$ is dualised, and $L$ is minimised over $X = [0, 1]$. The top of $d$ stays below $f*$. Dualise all, and $d = −∞$.",
        problem: "minimize -x^2\nsubject to\n  x <= 1/2\n  0 <= x <= 1",
        options: "r=0.1",
        start: &[0.25],
        view: r#"{"step": 100, "levels": "objective", "main": "dual", "panels": ["dual", "sensitivity"], "kept": [1, 2], "window": {"x": [-0.3, 1.3], "y": [-1.3, 0.3]}}"#,
    },
];
