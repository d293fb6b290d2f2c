"""Untrusted tools, one of each: `solving` by inversion, `zeros`, guesses at `signs`, and `sampling`.

>>> from symcovert.language.parser import parse_text
>>> from symcovert.numerics.toolbox.solving import isolate
>>> isolate(parse_text("Q(exp(x))"), parse_text("p"), "x")
log(Qinv(p))
"""
