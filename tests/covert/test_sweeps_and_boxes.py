import json

import numpy as np
import pytest
from click.testing import CliRunner

import symcovert as sc
from symcovert.cli import commands


def test_arrays_broadcast_and_match_single_designs():
    found = sc.design(u_b=np.array([[0], [0.3]]), u_w=[0, 0.3, 0.6])
    assert found.R.shape == found.binding.shape == (2, 3)
    assert found[1, 1] == sc.design(u_b=0.3, u_w=0.3)
    assert found.R[0] == pytest.approx([0.038005, 0.026708, 0.015322], abs=1e-6)


def test_an_interval_on_any_parameter_has_its_proved_end():
    found = sc.design(
        g_w_range=(0.1, 0.3),
        N_range=(50, 150),
        sigma_b2_range=(1, 2),
        epsilon_range=(0.1, 0.2),
        P_max_range=(5, 10),
    )
    corner = sc.design(g_w=0.3, N=150, sigma_b2=2, epsilon=0.1)
    assert pytest.approx((corner.P, corner.R), rel=1e-12) == (found.P, found.R)
    assert [found.methods[name] for name in ("g_w", "sigma_b2", "epsilon")] == [
        "upper end",
        "upper end",
        "lower end",
    ]
    assert found.R_nominal == pytest.approx(sc.design(sigma_b2=1.5, epsilon=0.15).R)
    assert sc.design(P_max_range=(0.1, 10)).P == 0.1


def test_a_shared_parameter_has_a_worst_case_for_each_link():
    model = sc.Model(
        outage="1 - exp(-(2^R - 1)*sigma_b2/(k*P*Omega_b))",
        detection_error="2*Q(k*P/sigma_w2)",
        given="k > 0",
    )
    found = model.design(k_range=(1, 2))
    assert (found.worst_cases["outage"]["k"], found.worst_cases["detection_error"]["k"]) == (1, 2)
    assert found.methods["k"] == "both ends"


def test_a_worst_case_inside_a_box_is_searched_for():
    model = sc.Model(detection_error="2*Q(P/sigma_w2/(1 + (a - 1)^2 + (b - a/2)^2))")
    found = model.design(a_range=(0, 3), b_range=(-1, 1.3))
    assert (found.methods["a"], found.methods["b"]) == ("search", "search")
    assert pytest.approx(0.2533471, rel=1e-4) == found.P
    assert [found.worst_cases["detection_error"][name] for name in "ab"] == pytest.approx([1, 0.5], abs=0.02)


def test_a_count_stays_whole():
    model = sc.Model(detection_error="2*Q(P/sigma_w2/(1 + (M - 2.4)^2))", given="integer(M), M >= 1")
    assert model.design(M_range=(1, 6)).worst_cases["detection_error"]["M"] == 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"u_b": [0, 0.1], "u_w": [0, 0.1, 0.2]}, "do not broadcast"),
        ({"u_b": []}, "0 designs"),
        ({"u_b": [0.1, 2]}, "at u_b = 2: the width"),
        ({"g_w_range": (0.3, 0.1)}, "reversed"),
        ({"g_w_range": (-1, 0.1)}, "needs g_w > 0"),
        ({"g_w_range": (0.1, 0.3), "g_w": 1}, "lies outside"),
        (
            {
                f"{name}_range": (0.1, 0.2)
                for name in ("g_w", "N", "epsilon", "delta", "P_max", "sigma_b2", "Omega_b")
            },
            "limit is 6",
        ),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(sc.InputError, match=message):
        sc.design(**options)


def test_the_command_takes_lists_and_intervals():
    printed = CliRunner().invoke(commands, "design --u-w 0,0.3 --g-w 0.1:0.3 --json").stdout
    assert [each["P"] for each in json.loads(printed)["designs"]] == pytest.approx(
        [0.168898, 0.118229], abs=1e-6
    )


def test_a_notebook_shows_tables_in_which_text_stays_text():
    assert "35.70%" in sc.design(u_b=0.2, u_w=0.2)._repr_html_()
    assert sc.design(u_w=[0, 0.2])._repr_html_().count("<tr>") == 3
    results = sc.check_claims([sc.Claim("<b>", "x < x + 1"), sc.Claim("no", "x^2 > 0")])
    assert isinstance(results, list)
    assert "&lt;b&gt;" in (page := results._repr_html_()) and "<b>" not in page and "at x = 0" in page
