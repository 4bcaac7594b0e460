// The scattering data of amplitude * scale * sech(scale * (x - shift)), in gamma functions.
#pragma once

#include <random>

#include "rhcert/ball/ball.hpp"

namespace rhcert::testing {

struct SechData {
  Ball amplitude;
  Ball scale = 1;
  Ball shift = 0;

  Ball a(const Ball& z) const {
    const Ball w = Ball(0.5) - Ball::i() * z / scale;
    const Ball turn = Ball::i() * amplitude;
    return pow(Ball::from(acb_gamma, w), 2) * Ball::from(acb_rgamma, w + turn) *
           Ball::from(acb_rgamma, w - turn);
  }

  Ball b(const Ball& z) const {
    return Ball::from(acb_sinh, Ball::pi() * amplitude) /
           Ball::from(acb_cosh, Ball::pi() * z / scale) * exp(-2 * Ball::i() * z * shift);
  }
};

/// A seeded source of uniform numbers.
class Dice {
 public:
  double operator()(double least, double most) {
    return least + (most - least) * std::ldexp(static_cast<double>(engine_()), -32);
  }

 private:
  std::mt19937 engine_{2012};
};

}  // namespace rhcert::testing
