use super::{Content, Preset};

const LASSO: &str = "minimize 0.5(x + 0.5y - 1)^2\n  + 0.5(y - 3)^2 + a|x| + a|y|\nlet a = 1.2 in [0, 3]";

pub static PRESETS: &[Preset] = &[
    Preset {
        id: "two-sets",
        title: "A point in two sets",
        method: "douglas-rachford",
        content: || &Content {
            caption: "Reflect in one set, reflect in the other, and go half way. $z$ need not end in either set, but its shadow $x$ ends in both.",
            problem: "minimize 0\nsubject to\n  x + 2y = 2.4\n  x^2 + y^2 <= 1.3",
            options: "",
            start: &[-1.5, -0.3],
            view: r#"{"step": 1}"#,
        },
    },
    Preset {
        id: "no-meeting",
        title: "Two sets that do not meet",
        method: "douglas-rachford",
        content: || &Content {
            caption: "$z$ marches off for ever, and each of its steps tends to the gap between the sets. That is how infeasibility shows.",
            problem: "minimize 0\nsubject to\n  (x - 2.6)^2 + (y - 1)^2 <= 1\n  x^2 + y^2 <= 1",
            options: "",
            start: &[-0.6, 1.6],
            view: r#"{"step": 3, "window": {"x": [-1.4, 5.4], "y": [-1.4, 3.2]}}"#,
        },
    },
    Preset {
        id: "pursuit-line",
        title: "Basis pursuit on a line",
        method: "douglas-rachford",
        content: || &Content {
            caption: "The smallest $ℓ₁$ ball that reaches the line touches it at a corner, where a coordinate is exactly zero.",
            problem: "minimize |x| + |y|\nsubject to\n  x + 2y = 2",
            options: "lambda=0.6",
            start: &[2.2, 1.6],
            view: r#"{"step": 1, "window": {"x": [-1.4, 2.8], "y": [-1.3, 2.2]}}"#,
        },
    },
    Preset {
        id: "lasso-plane",
        title: "A LASSO in two variables",
        method: "admm",
        content: || &Content {
            caption: "$x$ follows the squares and $w$ the $ℓ₁$ norm, until they agree where the ball meets a level set. Drag $a$ to find the corner.",
            problem: LASSO,
            options: "",
            start: &[2.2, 0.6],
            view: r#"{"step": 3, "window": {"x": [-2.1, 2.8], "y": [-1.9, 3.3]}}"#,
        },
    },
    Preset {
        id: "admm-dual",
        title: "ADMM is Douglas–Rachford",
        method: "admm",
        content: || &Content {
            caption: "Douglas–Rachford, run by itself on the dual problem, lands on ADMM's $p + λw$ at every step.",
            problem: LASSO,
            options: "lambda=0.7",
            start: &[2.2, -1.0],
            view: r#"{"step": 3, "panels": ["dual-splitting", "residuals"]}"#,
        },
    },
    Preset {
        id: "admm-tuning",
        title: "The effect of λ and ρ",
        method: "admm",
        content: || &Content {
            caption: "A large $λ$ holds $x$ and $w$ together but slows both, so the primal residual is small and the dual one large. Try $λ = 1$, then $ρ = 1.6$.",
            problem: "minimize (x - 2)^2 + 0.3(y - 3)^2\nsubject to\n  x^2 + y^2 <= 1",
            options: "lambda=12",
            start: &[1.7, -1.1],
            view: r#"{"step": 6}"#,
        },
    },
    Preset {
        id: "sparse-truth",
        title: "LASSO: find the few that matter",
        method: "admm",
        content: || &Content {
            caption: "Forty measurements of sixteen unknowns, of which four are not zero. Drag along the path: coefficients turn exactly zero.",
            problem: r#"{"lasso": {"random": {"rows": 40, "columns": 16, "nonzero": 4, "noise": 0.15, "seed": 3}, "alpha": 0.25}}"#,
            options: "",
            start: &[],
            view: r#"{"step": 100000}"#,
        },
    },
    Preset {
        id: "compressed-sensing",
        title: "Basis pursuit: more unknowns than equations",
        method: "admm",
        content: || &Content {
            caption: "Thirty equations in a hundred unknowns have endless solutions. The one of least $ℓ₁$ norm is the sparse truth.",
            problem: r#"{"basis_pursuit": {"random": {"rows": 30, "columns": 100, "nonzero": 5, "seed": 2}}}"#,
            options: "",
            start: &[],
            view: r#"{"step": 100000}"#,
        },
    },
    Preset {
        id: "denoising",
        title: "Total variation: steps from noise",
        method: "admm",
        content: || &Content {
            caption: "Penalising the differences makes most of them exactly zero, so the fit is a staircase. Raise $α$ for fewer steps.",
            problem: r#"{"lasso": {"random": {"columns": 300, "nonzero": 6, "noise": 0.4, "seed": 5}, "alpha": 3, "A": "differences"}}"#,
            options: "",
            start: &[],
            view: r#"{"step": 100000}"#,
        },
    },
    Preset {
        id: "large-lasso",
        title: "A LASSO of 500 × 2000",
        method: "admm",
        content: || &Content {
            caption: "The matrix is factored on its smaller side, once for each $λ$. After that a step is a few products.",
            problem: r#"{"lasso": {"random": {"rows": 500, "columns": 2000, "nonzero": 30, "noise": 0.05, "seed": 1}, "alpha": 0.2}}"#,
            options: "",
            start: &[],
            view: r#"{"step": 100000}"#,
        },
    },
    Preset {
        id: "long-signal",
        title: "Total variation on 100,000 points",
        method: "admm",
        content: || &Content {
            caption: "Each step solves one tridiagonal system. Zoom in on a jump, and scrub back: steps that were not kept are computed again.",
            problem: r#"{"lasso": {"random": {"columns": 100000, "nonzero": 400, "noise": 0.5, "seed": 1}, "alpha": 4, "A": "differences"}}"#,
            options: "max_steps=3000",
            start: &[],
            view: r#"{"step": 100000}"#,
        },
    },
];
