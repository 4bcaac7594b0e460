#!/usr/bin/python3
"""Integrate Painleve II leftward from the Hastings-McLeod values at 0, and print CSV.

The solution is unstable in that direction, so every initial-value method must leave it:

    ./dop853.py | rhcert check painleve2 --stokes=hastings-mcleod - --rtol 1e-8
"""

from collections.abc import Sequence
from math import nan

from scipy.integrate import solve_ivp

# u(0) and u'(0), correctly rounded.
START = (0.3670615515480784, -0.29537210544755005)


def slope(x: float, state: Sequence[float]) -> tuple[float, float]:
    u, du = state
    return du, x * u + 2 * u**3


def main() -> None:
    points = [float(-k) for k in range(13)]
    solution = solve_ivp(
        slope, (points[0], points[-1]), START, "DOP853", points, rtol=1e-13, atol=1e-16
    )
    reached = dict(zip(solution.t.tolist(), solution.y.T.tolist()))
    print("x,u,du")
    for x in points:
        # If the solver runs into a pole, the rows beyond it must fail, and not go missing.
        u, du = reached.get(x, (nan, nan))
        print(f"{x!r},{u!r},{du!r}")


if __name__ == "__main__":
    main()
