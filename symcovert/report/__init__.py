"""Results to the `terminal`, `json`, `tex_report` and `html_report`, which share an `outline`; and the plots.

>>> from symcovert import check
>>> from symcovert.report.json import to_json
>>> '"verdict": "proved"' in to_json([check("1 < 2")])
True
"""
