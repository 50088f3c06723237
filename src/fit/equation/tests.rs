use crate::error::Result;
use crate::link::query::pair;

/// y = 4 exp(-x/2) + 1, and z is twice that.
fn fit(model: &str) -> Result<Vec<(String, f64)>> {
    let mut table = String::from("x,y,z_a\n");
    for x in (0..9).map(f64::from) {
        let y = 4.0 * crate::math::scalar::exp(-x / 2.0) + 1.0;
        table += &format!("{x},{y},{}\n", 2.0 * y);
    }
    let fit = crate::fit(
        &format!("#/solve?{}", pair("model", model)),
        table.as_bytes(),
    )?;
    let named = fit
        .parameters
        .into_iter()
        .map(|estimate| (estimate.name, estimate.value));
    Ok(named.collect())
}

#[test]
fn a_pasted_model_is_fitted_under_its_own_names() {
    for (model, names, scale) in [
        ("y ~ a*exp(-x/b) + c", "a b c", 1.0),
        ("z.a ~ a*exp(-I(x)/b.half) + c", "a b.half c", 2.0),
        ("y <- a*exp(-x/b) + c", "a b c", 1.0),
        ("return a * np.exp(-x/b) + gamma", "a b gamma", 1.0),
        ("y = p[0]*np.exp(-x/p[2]) + p[10]", "p[0] p[2] p[10]", 1.0),
        (
            "y = sum(i=0..1, if(i, p[2], p[i]*exp(-x/p[i+1])))",
            "p[0] p[1] p[2]",
            1.0,
        ),
        (
            "@(beta,x) beta(1).*exp(-x./beta(2)) + beta(3)",
            "beta(1) beta(2) beta(3)",
            1.0,
        ),
        ("f = lambda x, a, b, c: a*np.e**(-x/b) + c", "a b c", 1.0),
        (
            "def model(x, *p):\n a, b, c = p\n z_a = a*np.exp(-x/b) + c\n return z_a",
            "p[0] p[1] p[2]",
            2.0,
        ),
        ("=$B$1*EXP(-x/$B$2)+$B$3", "B1 B2 B3", 1.0),
        ("R = 8.314; u = x/b; y = a*exp(-u) + c", "a b c", 1.0),
    ] {
        let found = fit(model).unwrap_or_else(|error| panic!("{model}: {error}"));
        let (found, values): (Vec<String>, Vec<f64>) = found.into_iter().unzip();
        assert_eq!(found.join(" "), names);
        for (value, expected) in values.iter().zip([4.0 * scale, 2.0, scale]) {
            assert!((value - expected).abs() < 1e-6, "{model}: {values:?}");
        }
    }
}

#[test]
fn no_equation_is_dropped_and_no_stray_name_is_fitted() {
    for (model, cause) in [
        ("w = b*x\ny = a*x", "no equation uses w"),
        ("y = a*x; half = 1/b", "no equation uses half"),
        ("y = a*x; a = 2*b", "a is used before this line"),
        ("y = a*x; y = b*x^2", "y is fitted twice"),
        ("z_a = a*x; y = z_a + b", "z_a is a column too"),
        ("y = a*x and z_a = b*x", "each equation its own line"),
        ("y = z_a = a*x", "each equation its own line"),
        ("y ~ x + I(x^2)", "leaves out its coefficients"),
        (
            "lambda x, a: a*x/T0",
            "T0 is neither a column nor an argument",
        ),
        ("y = a*x\n - b", "end the line before with the minus"),
        ("f(x) = a*x", "no column \"f\""),
        ("y = a*x[1]", "x is a column"),
        ("y = p[-1]*x", "cannot be negative"),
    ] {
        let message = fit(model).expect_err(model).to_string();
        assert!(message.contains(cause), "{model}: {message}");
    }
}
