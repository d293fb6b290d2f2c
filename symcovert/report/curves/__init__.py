"""`api.plot`: a `sweep` of formulas or designs gives `rows` of values, which `figure` draws.

>>> from symcovert.report.curves.sweep import read_sweep
>>> read_sweep("P=0dB:20dB", 3).values
[1.0, 10.0, 100.0]
"""
