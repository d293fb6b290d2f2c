from symcovert.covert.symbols import BASELINE
from symcovert.proofs.paper.part7_rate_loss import table_1


def test_the_defaults_of_a_design_are_the_table_that_the_proofs_check():
    """Proof files use only the public API, so they have their own copy."""
    assert table_1 == BASELINE
