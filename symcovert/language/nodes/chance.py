"""The nodes of probabilities and means.

A probability or a mean carries the laws of its variables. `Drawn` binds one random variable, and its body is
another `Drawn` or one of the `FORMS`. Such a chain is one value, and only the whole of it has a meaning. An
outer variable may occur in an inner law, and the variables are otherwise independent.
"""

from functools import partial

from symcovert.language.nodes.record import RELATION, SUM, Kind

FORMS = ("Probability", "Expectation", "Variance")  # each may have a condition as its second argument

_form = partial(Kind, typed=True, also_a_symbol=True)
_binder = partial(Kind, variable=1, bound_in=(0,), strict=True)

RECORDS = (
    _binder("Drawn", "f, x, law", takes=("value", "value", "law")),
    _form("Probability", "event, ...", takes=("statement",)),
    *(_form(name, "f, ...", takes=("value", "statement")) for name in FORMS[1:]),
    Kind("law", "parameters...", gives="law"),  # `value` holds its name, and the keyword of each parameter
    _binder("Density", "f, (x, a, b)", gives="law"),
    # A family of independent copies, one of its members, and the extremes over a range of them.
    Kind("Copies", "law", gives="law", takes=("law",)),  # `value` names the index, for printing
    Kind("member", "family, index", spelling="{0}[{1}]"),
    _binder("Largest", "f, (k, a, b)", spelling="Max({0}, ({1}, {2}, {3}))"),
    _binder("Smallest", "f, (k, a, b)", spelling="Min({0}, ({1}, {2}, {3}))"),
    # A law as it is stated.
    Kind(
        "~", "x, law", gives="statement", takes=("value", "law"), infix=" ~ ", strengths=(RELATION, SUM, SUM)
    ),
)
