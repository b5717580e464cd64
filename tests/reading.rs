//! Problem text, in the ways that people type and paste it.

use proxlab::{Problem, Scene, Step};

fn start(text: &str, x: &[f64]) -> Step {
    Scene::new(text).with_start(x).run().unwrap_or_else(|error| panic!("{text}: {error}")).next().unwrap()
}

fn refusal(text: &str) -> String {
    Problem::parse(text).err().unwrap_or_else(|| panic!("{text} was accepted")).to_string()
}

#[test]
fn formulas_have_the_values_that_their_authors_mean() {
    let (x, y) = (3f64, 2f64);
    #[rustfmt::skip]
    let formulas = [
        ("2xy^2 - yx", 18.0), ("(x)(y)[x+y]{1}", 30.0), ("x*-y + --1", -5.0), ("2^-y^2 x", 3.0 / 16.0),
        ("sinx + cos2y", x.sin() + 4f64.cos()), ("xsin(y)", x * y.sin()), ("sin^2 x + cos²(x) + y", 3.0), ("sin(x)^2 y", 2.0 * x.sin().powi(2)),
        ("sin x cos y", x.sin() * y.cos()), ("x ln x + ylny", x * x.ln() + y * y.ln()), ("ln|y - x| + y", 2.0), ("log_3(x) + log₂ y + log2(4) + \\log_{10} 10", 5.0),
        ("math.log(x, 3) + y", 3.0), ("tg(x) + arctg(y) + senh(y)", x.tan() + y.atan() + y.sinh()), ("sec x + cotg y", 1.0 / x.cos() + 1.0 / y.tan()),
        ("||x - 5| - 7| y", 10.0), ("|x||y| + 2|x|", 12.0), ("\\left|y - x\\right| + \\lvert y \\rvert", 3.0), ("½x² + ¼y⁻¹", 4.625), ("eˣ⁻ʸ", 1f64.exp()),
        ("𝑥² − 2𝑦", 5.0), ("（x＋y）×2÷5", 2.0), ("x\u{a0}+\u{200b}y", 5.0), ("√x² + ∛(4y) + \\sqrt[3]{-27}", 2.0), ("(-4y)^(2/3) + (-9x)^(-1/3)", 4.0 - 1.0 / 3.0),
        ("\\frac12 x + \\dfrac{x}{y} + \\frac x y", 4.5), ("\\mathrm{e}^{x-3} \\times \\operatorname{max}\\{x, y\\}", 3.0), ("\\max\\left\\{x,\\, y\\right\\}", 3.0),
        ("0{,}5x + 1.y + .5 + 1_000", 1004.0), ("exp(-0,5y) + max(0,5; x)", (-1f64).exp() + 3.0), ("2E1x + 1e+1y", 80.0), ("2e - x - y", 2.0 * 1f64.exp() - 5.0),
        ("Math.pow(x, y) + Math.PI * Math.E", 9.0 + std::f64::consts::PI * std::f64::consts::E), ("np.max([x, y, 1]) + np.minimum(x, y) + np.square(y)", 9.0),
        ("x./y + 2.^y + 3.*x; % MATLAB", 14.5), ("x(1)^2 + x(2)", 11.0), ("x_{1}x_2 + x1x2", 12.0), ("norm(x, y + 2) + hypot(x, 4)", 10.0),
        ("f = @(x) x(1) - x(2);", 1.0), ("f = lambda x: x[0] - x[1]", 1.0), ("def f(x, y):\n  return x - y", 1.0), ("const f = (x, y) => x - y; // JavaScript", 1.0),
        ("z = 3x + 2y.", 13.0), ("f(x, y) := x", 3.0), ("x +\n y\n - 1 ...\n * 2", 3.0), ("ax + \\alpha y + b_1\nlet a = 2, alpha = 1/2\nseja b1 = 0,5 em [0; 1]", 7.5),
        ("g^2 + R - r\nlet g = x + y\nlet R = 3\nlet r = 1", 27.0), ("floor(x/y) + ceil(x/y) + sign(-y)", 2.0),
    ];
    for (formula, want) in formulas {
        let got = start(&format!("minimize {formula}"), &[x, y]).value;
        assert!((got - want).abs() < 1e-12, "{formula}: {got}, not {want}");
    }
}

#[test]
fn one_problem_reads_alike_in_every_style() {
    let run = |text: &str| {
        let trace = Scene::new(text)
            .with_start([0.5, 3.0])
            .with_option("max_steps", 1)
            .run()
            .unwrap_or_else(|error| panic!("{text}: {error}"))
            .finish();
        trace.x.iter().chain(&trace.multipliers).map(|v| (v * 1e9).round()).collect::<Vec<_>>()
    };
    let want = run("minimize x^2 + y^2 subject to x + y >= 1.5, x >= 0, y >= 0");
    for text in [
        "MIN x²+y² S.T. x+y≥1.5; x,y≥0",
        "min: x^2+y^2\nx+y => 1.5\n0 <= x, y",
        "Minimizar f(x,y) = x^2+y^2, sujeito a x+y >= 1,5 e x >= 0 e y >= 0.",
        "mín x^2+y^2 s.a. x+y >= 1,5, x e y >= 0",
        "max -x^2-y^2 such that x+y > 1.5 and x >= 0 && y >= 0",
        "subject to x + y >= 1.5\n x, y in [0, inf)\nminimise x^2+y^2",
        "min x^2+y^2\ns.t.\n c1: x\n + y >= 1.5\n -x <= 0\n g(x, y) = -y <= 0",
        "argmin { x^2+y^2 : x+y > = 1.5, x >= 0, y >= 0 }",
        "min x^2+y^2 subject to the constraints {x+y >= 1.5, (x >= 0), (y >= 0)}",
        "min x1^2+x2^2 st x1+x2>=1.5,x1,x2>=0",
        "\\begin{aligned}\n\\min_{x, y} \\quad & x^2 + y^2 \\\\\n\\text{s.t.} \\quad & x + y \\geq 1.5, \\\\\n& x \\ge 0 \\quad y \\ge 0\n\\end{aligned}",
        "\\[ \\underset{x \\in \\mathbb{R}^2}{\\text{minimize}} \\; x_1^2 + x_2^2 \\text{ subject to } \\left\\{\\begin{array}{l} x_1 + x_2 \\ge \\frac{3}{2} \\\\ x_1, x_2 \\ge 0 \\\\ x \\in \\mathbb{R}^2 \\end{array}\\right. \\]",
    ] {
        assert_eq!(run(text), want, "{text}");
    }
}

#[test]
fn variables_come_in_their_fixed_order() {
    let variables = |text| Problem::parse(text).unwrap().variables().join(" ");
    assert_eq!(variables("min t + w + v + u + z + y + x"), "x y z u v w t");
    assert_eq!(variables("min x10 + x_2 + y1 s.t. x₁ >= 0"), "x1 x2 x10 y1");
    assert_eq!(variables("min f(x, y) = y"), "x y");
}

#[test]
fn a_rule_that_decides_a_reading_leaves_a_note() {
    for text in [
        "min 1/xy",
        "min e^2x",
        "min sin 2x",
        "min √2x",
        "min x(1) + x(2)",
        "min x2 + y2",
        "min x s.t. x > 0",
        "x^2",
        "min 0,5x",
        "min x^1/2",
    ] {
        assert!(!Problem::parse(text).unwrap().notes().is_empty(), "{text}");
    }
    assert!(Problem::parse("min x^2y + (1/2)x + x/2 + sin(x)y s.t. 0 <= x <= 1").unwrap().notes().is_empty());
}

#[test]
fn text_with_two_readings_or_none_is_refused_with_its_place() {
    for (text, cause) in [
        ("min (x-1)2", "column 10, at “2”: A number after a factor may be a product or a power"),
        ("min x2 + x", "both alone and with an index"),
        ("min 1 000 x", "side by side"),
        ("min 1,000x", "group thousands"),
        ("min sin x/2", "not clear where the argument"),
        ("min sin^-1(x)", "inverse or its reciprocal"),
        ("min log(2, x)", "which of the two arguments"),
        ("min x[0] + x1", "counts from 0"),
        ("min x s.t. 0 <= x, y <= 1", "both variables on both sides"),
        ("min x s.t. x + y <= 2 x >= 0", "run together"),
        ("min x s.t. x <= 2 (3)", "factor or a label"),
        ("min x s.t.\n1. x <= 2\n2. x >= 0", "may number a list"),
        ("min x s.t.\n(2) x <= 2", "factor or a label"),
        ("min x s.t. x in {0, 1}", "a few values"),
        ("min x s.t. x != 1", "not equal"),
        ("min x % 2", "no meaning"),
        ("\\min_{x + 1} x", "no list of variables"),
        ("min x^2\r\n  + a y", "line 2, column 5, at “a”: This name is not known. Add “let a = 1”"),
        ("minimze x", "Did you mean “minimize”?"),
        ("min x subjet to x >= 1", "subject to"),
        ("min (x + y\ns.t. x >= 1", "line 1, column 5, at “(”: This bracket is never closed. Add a “)”."),
        ("min x\nmax y", "only one objective"),
        ("min x^2 <= 1", "comparison cannot stand"),
        ("min a x let a = 5 in [0, 1]", "does not hold 5"),
        ("min a x let a = b, b = a", "in terms of itself"),
        ("min 1e999 x", "too large"),
    ] {
        assert!(refusal(text).contains(cause), "{text}: {}", refusal(text));
    }
}

#[test]
fn plain_data_do_not_count_as_characters() {
    let row = format!("[{}]", ["-0.12345678901234567"; 50].join(", "));
    let text = |rows: usize| format!("min sum(Ax)\nlet A = [{}]", vec![row.as_str(); rows].join(", "));
    let start = Scene::new(text(100)).with_start([1.0; 50]).run().unwrap().next().unwrap();
    assert!((start.value + 5000.0 * 0.123_456_789_012_345_67).abs() < 1e-9);
    assert!(refusal(&text(1400)).contains("entries: 70000, and the limit is 60000"));
    assert!(refusal(&text(100).replace("-0.", &"0".repeat(300))).contains("the limit is 1500000"));
    assert!(refusal(&text(100).replace("-0.", "1-0.")).contains("the limit is 20000"));
}

#[test]
fn each_limit_is_exact_and_named() {
    let nested = |n: usize| format!("min {}x{}", "sin(1+".repeat(n), ")".repeat(n));
    let variables = |n: usize| format!("min {}", (1..=n).map(|i| format!("x{i}")).collect::<Vec<_>>().join("+"));
    let constraints = |n: usize| format!("min x s.t. {}", "x >= 0\n".repeat(n));
    let characters = |n: usize| format!("min {}", "+x".repeat(n / 2 - 2)) + &" ".repeat(n % 2);
    let limits: [(&dyn Fn(usize) -> String, usize); 4] =
        [(&nested, 200), (&variables, 100), (&constraints, 500), (&characters, 20_000)];
    for (text, limit) in limits {
        assert!(Scene::new(text(limit)).run().unwrap().next().unwrap().value.is_finite());
        let message = refusal(&text(limit + 1));
        assert!(
            message.contains(&format!("{}", limit + 1)) && message.contains(&format!("the limit is {limit}")),
            "{message}"
        );
    }
    for chain in ["x^", "sin ", "√", "\\frac 1 ", "|1+", "sin^"] {
        assert!(refusal(&format!("min {}x", chain.repeat(2000))).contains("nesting"), "{chain}");
    }
}

#[test]
fn no_jumble_of_tokens_panics() {
    let pieces: Vec<&str> = "min max x y x1 2 0,5 , ; ( ) [ ] { } | ^ - + * / <= >= = in let a e \n s.t. sin log _ \\frac \\sqrt \\left \\ ² ₁ √ : . ... @ inf % f \\text ½ R ' T sum i for if else range :: ‖ variables A ones"
        .split(' ')
        .chain([" "])
        .collect();
    let mut random = fastrand::Rng::with_seed(3);
    let mut accepted = 0;
    for _ in 0..60_000 {
        let lead = ["", "min ", "min x s.t. ", "min a x let a = "][random.usize(..4)];
        let text: String =
            std::iter::once(lead).chain((0..random.usize(..9)).map(|_| pieces[random.usize(..pieces.len())])).collect();
        accepted += usize::from(Problem::parse(&text).is_ok());
    }
    assert!(accepted > 500);
}
