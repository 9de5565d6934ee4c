"""The devil's staircase of the critical Arnold map in numpy, cross-checked and drawn with its certified band.

    ./quickstart python examples/staircase.py staircase.png
"""

import sys

import numpy as np
from matplotlib import pyplot

import rotcert

STEPS = 200
POINTS = 201

# The usual computation. After n steps of a monotone map, the average is within 1/n of the rotation number.
drives = np.arange(POINTS) / (POINTS - 1)
x = np.zeros(POINTS)
for _ in range(STEPS):
    x = x + drives + np.sin(2 * np.pi * x) / (2 * np.pi)
averages = x / STEPS

system = rotcert.System.from_map("x + b + sin(2*pi*x)/(2*pi)")
loose = rotcert.crosscheck(system, averages, parameters={"b": drives}, tolerance=1 / STEPS)
sharp = rotcert.crosscheck(system, averages, parameters={"b": drives}, tolerance=1e-3)
is_off = np.array(sharp.verdicts) == "refuted"
print(
    f"{loose.verdicts.count('confirmed')} of {POINTS} averages are proved right to {1 / STEPS},",
    f"and {is_off.sum()} are proved wrong by more than 0.001.",
)

swept = rotcert.sweep(system, {"b": (0, 1, POINTS)}, width=1e-6)

figure, (whole, detail) = pyplot.subplots(1, 2, figsize=(10, 4.5), layout="constrained")
for axes in (whole, detail):
    swept.plot(axes, label="certified, also between the points")
    axes.plot(drives[~is_off], averages[~is_off], "k.", markersize=3, label=f"numpy, {STEPS} steps")
    axes.plot(drives[is_off], averages[is_off], "x", color="C3", markersize=4, label="numpy, proved off by over 0.001")
whole.legend(loc="upper left")
whole.set_title("The critical Arnold map")
detail.set(xlim=(0.27, 0.41), ylim=(0.23, 0.41), title="Round the plateau of 1/3")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "staircase.png", dpi=110)
sys.exit(0 if loose else 1)
