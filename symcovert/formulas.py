"""The formulas of A. Arghavani, "Conflict-Aware Robust Design for Covert Wireless Communications".

P is Alice's power, R her rate and N the block length. Omega_b and Omega_w are the mean channel gains to
Bob and Willie, g_w is Willie's realised gain, and sigma_b2 and sigma_w2 are their noise powers.
Bob's outage may be at most delta, and Willie's total error must be at least 1 - epsilon.
"""

from symcovert.covert.paper import *  # noqa: F403
from symcovert.covert.paper import __all__ as __all__
