import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from matplotlib.figure import Figure

import rotcert
from conftest import EXAMPLES

PATIENT = {"time_limit": 86400}


def test_a_sweep_is_rounded_outward(shift):
    swept = rotcert.sweep(shift, {"b": (0, 1, 31)}, **PATIENT)
    assert swept.parameters["b"].tolist() == [i / 30 for i in range(31)]
    for i, (low, high) in enumerate(zip(swept.lower, swept.upper)):
        assert Fraction(low) <= Fraction(i, 30) <= Fraction(high) and high - low < 1e-15
    assert swept.rows[10].parameters == {"b": "1/3"} and swept.rows[10].enclosure.exact == "1/3" and swept.ids is None


def test_a_grid_has_one_axis_for_each_parameter(example):
    swept = rotcert.sweep(example("arnold"), ["b=0:pi:4", "k=0:2:3"], width=1e-3, **PATIENT)
    assert swept.lower.shape == (4, 3) and swept.parameters["b"][-1] == pytest.approx(np.pi, abs=1e-15)
    assert np.isnan(swept.upper[:, 2]).all() and "monotone" in swept.rows[2].error
    assert swept.lower[:, 0] == pytest.approx(swept.parameters["b"])
    assert swept.plot(Figure().subplots()).get_ylabel() == "k"


def test_intervals_and_densities_of_states(example):
    folded = rotcert.sweep(example("arnold"), "k=1:2:2", interval=True, **PATIENT)
    assert (folded.rows[1].least.exact, folded.rows[1].greatest.exact) == ("0", "1/3")
    assert folded.lower[1] == 0 and Fraction(folded.upper[1]) > Fraction(1, 3)
    lower, upper = rotcert.sweep(example("thue-morse"), {"E": (0.5, 1, 2)}, **PATIENT).ids
    assert Fraction(lower[0]) < Fraction(7, 12) < Fraction(upper[0])


def test_a_sweep_resumes_from_its_file(shift, tmp_path):
    options = {"vary": "b=0:1:3", "output": tmp_path / "rows.csv", "plot": tmp_path / "rows.svg", **PATIENT}
    rotcert.sweep(shift, **options)
    assert "0 were computed now" in str(rotcert.sweep(shift, **options)) and (tmp_path / "rows.svg").exists()


@pytest.mark.parametrize("formula, boxes", [("x + b", 4), ("x + sin(7*b)", 2)])
def test_a_band_is_drawn_only_where_it_is_proved(formula, boxes):
    axes = rotcert.sweep(rotcert.System.from_map(formula), "b=0:1:5", **PATIENT).plot(Figure().subplots())
    assert len(axes.collections[1].get_paths()) <= boxes and axes.get_xlabel() == "b"
    for box in axes.collections[1].get_paths():
        (left, low), _, (right, high) = box.vertices[:3]
        between = np.linspace(left, right, 50)
        values = between if formula == "x + b" else np.sin(7 * between)
        assert low <= values.min() + 1e-12 and values.max() - 1e-12 <= high
    assert formula != "x + b" or len(axes.collections[1].get_paths()) == boxes


def test_crosscheck_takes_arrays(shift, example, tmp_path):
    drives = np.array([[0.1, 0.2], [0.3, 0.4]])
    table = rotcert.crosscheck(shift, drives + [0, 0.01], parameters={"b": drives}, tolerance=1e-3)
    assert table.verdicts == ["confirmed", "refuted"] * 2 and not table and 0.4 in table.rows[3].enclosure
    assert rotcert.crosscheck(shift, [0.5, 0.52], parameters={"b": 0.5}, tolerance=[0, 0.02])
    assert rotcert.crosscheck(example("arnold"), 0.5, parameters={"b": 0.5, "k": [1, 2]}).verdicts[0] == "confirmed"
    assert "divisor" in rotcert.crosscheck(rotcert.System.from_map("x + 1/b"), 1, parameters={"b": [0]}).rows[0].error
    for values in ([0.1, 0.2], [0.1], [[0.1, 0.2], [0.3]], []):
        with pytest.raises(rotcert.InputError, match="shape|length"):
            rotcert.crosscheck(shift, values, parameters={"b": drives})
    (tmp_path / "t.csv").write_text("b,value,n\n0.5,1/2,3\n")
    assert rotcert.crosscheck(shift, table=tmp_path / "t.csv", ignore="n")


def test_the_default_tolerance_follows_the_kind_of_number(shift):
    system = shift.with_parameters(b=0.04)
    assert [rotcert.crosscheck(system, value).verdict for value in (0.0, 0, Fraction(0), "0")] == [
        "confirmed",
        "refuted",
        "refuted",
        "confirmed",
    ]
    with pytest.raises(rotcert.InputError, match="goes with algorithm"):
        rotcert.crosscheck(system, 0.04, x0=0.5)


def test_numpy_and_matplotlib_are_optional():
    script = """
import sys
sys.modules["numpy"] = sys.modules["matplotlib"] = None
import rotcert
system = rotcert.System.from_map("x + b")
assert rotcert.sweep(system, "b=0:1:3", time_limit=86400).rows[1].enclosure.exact == "1/2"
assert rotcert.crosscheck(system, [0.5], parameters={"b": [0.5]})
"""
    subprocess.run([sys.executable, "-B", "-c", script], check=True)


def test_the_example_runs(tmp_path):
    ran = subprocess.run(
        [sys.executable, "-B", EXAMPLES / "staircase.py", tmp_path / "staircase.png"],
        check=True,
        capture_output=True,
        text=True,
    )
    assert ran.stdout.startswith("201 of 201") and (tmp_path / "staircase.png").read_bytes().startswith(b"\x89PNG")
