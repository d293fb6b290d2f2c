"""From steps to outcomes: which reading of a step to check, and whether a failure is a slip.

`trials` evaluate a reading at a few points, and an `examination` looks for one that holds. If none does,
`evidence` weighs the failure, with the help of `edits`. All of that only chooses. Each verdict comes from
the checker, in `verdicts`.

>>> from symcovert.language.parser import parse_text
>>> from symcovert.manuscript.judging.edits import edits_of
>>> from symcovert.manuscript.maths.notation import Origins
>>> str(next(edits_of(parse_text("a + b"), [], Origins())).tree)
'-a + b'
"""
