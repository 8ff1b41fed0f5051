#!/usr/bin/env python3
"""Writes portable.csv beside this script: function, x, y, and the double nearest to the true value. Needs mpmath."""
import random
from pathlib import Path

import mpmath as mp

mp.mp.dps = 60
random.seed(1)
FUNCTIONS = {
    "exp": mp.exp, "log": mp.log, "log10": mp.log10, "sin": mp.sin, "cos": mp.cos, "tan": mp.tan, "atan": mp.atan,
    "sinh": mp.sinh, "cosh": mp.cosh, "tanh": mp.tanh,
}
rows = []
for name, function in FUNCTIONS.items():
    sign = 1 if name.startswith("log") else -1
    for x in [1e-12, 1 + 1e-9, 700.0] + [random.choice([1, sign]) * 10 ** random.uniform(-3, 2.5) for _ in range(20)]:
        rows.append((name, x, 0, float(function(mp.mpf(x)))))
pairs = [(10.0, 22.0), (10.0, -3.0), (-2.0, 5.0), (9.0, 0.5)]
for x, y in pairs + [(10 ** random.uniform(-5, 5), random.uniform(-30, 30)) for _ in range(40)]:
    rows.append(("pow", x, y, float(mp.power(x, y))))
Path(__file__).with_name("portable.csv").write_text("".join(f"{n},{x!r},{y!r},{v!r}\n" for n, x, y, v in rows))
