"""The tests of SciPy that our objects are not meant to pass: a pattern, and then the reason."""

EXCLUSIONS = {
    r"^test_rvs_broadcast\[halfgennorm": (
        "It requires one uniform value a draw, as inversion takes. SciPy's own comment calls that"
        " an implementation detail, and exempts gennorm."
    ),
    r"^Test(Gennorm|LevyStable)::test_rvs(_broadcasting)?\b": (
        "These KS tests reject at 5% or 10%, with seeds that suit SciPy's stream, so any other"
        " stream fails some by chance. tests/stats/test_stats_methods.py tests the law of rvs."
    ),
    r"test_landau_levy_agreement\[pdf\]": (
        "It asks for 1e-14. Our stable density promises 1e-10, and is off by about 2e-14 here."
        " tests/functions/test_stable_functions.py makes the same comparison."
    ),
    r"test_[pc]df_nolan_samples\[pct_range[12]": (
        "At alpha=0.1 and abs(x) < 1e-6, Nolan's tables are off by more than the test allows: up"
        " to 2e-9 in the density and 4e-11 in the probability, against the convergent series in 60"
        " digits. tests/functions/test_stable_functions.py checks the whole tables to their own"
        " accuracy."
    ),
}
