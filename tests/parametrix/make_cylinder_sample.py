#!/usr/bin/python3
"""Prints cylinder_sample.txt: mpmath's D_nu(y) and its derivative at seeded random points.

Columns: nu, y, D and D', each as a real and an imaginary part. The arguments are exact, and
the values are good to 60 digits of their modulus.
"""
import cmath
import random

import mpmath


def arguments(generator):
    for k in range(240):
        size = [1, 4, 25][k % 3]
        nu = complex(generator.uniform(-size, size), generator.uniform(-size, size))
        angle = generator.uniform(-cmath.pi, cmath.pi)
        if k % 5 == 0:  # The Stokes lines and the lines between them.
            angle = k // 5 * cmath.pi / 4
        if k % 17 == 0:
            nu = complex(round(nu.real))
        y = cmath.rect(10 ** generator.uniform(-1, 6 if k % 4 == 0 else 1.7), angle)
        yield [round(part * 256) / 256 for part in (nu.real, nu.imag, y.real, y.imag)]


def main():
    mpmath.mp.dps = 120
    for parts in arguments(random.Random(6)):
        nu, y = mpmath.mpc(*parts[:2]), mpmath.mpc(*parts[2:])
        value = mpmath.pcfd(nu, y)
        slope = y / 2 * value - mpmath.pcfd(nu + 1, y)
        results = [value.real, value.imag, slope.real, slope.imag]
        print(*(mpmath.nstr(mpmath.mpf(part), 63) for part in parts + results))


if __name__ == "__main__":
    main()
