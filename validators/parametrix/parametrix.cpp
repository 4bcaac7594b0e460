#include "rhcert/validators/parametrix/parametrix.hpp"

#include <algorithm>

#include "rhcert/ball/errors.hpp"
#include "rhcert/problem/evaluator.hpp"
#include "rhcert/validators/parametrix/cylinder.hpp"

namespace rhcert {

struct Parametrix::LocalPoint {
  Ball zeta;
  /// nu log(zeta (z + 1/2) / (z - 1/2)), which is analytic at w = 0.
  Ball exponent;
};

Parametrix::Parametrix(const Stokes& stokes, const Expr& x) {
  const Ball rough = evaluate_accurately(x);
  if (!rough.is_real() || !proven_less(rough, 0) ||
      rough.upper() > UpperBound(1.01 * kMaxParametrixX)) {
    throw Refusal("the parabolic-cylinder parametrix needs a real x with -1e100 <= x < 0");
  }
  if (stokes.determinant().is_zero()) {
    throw Refusal("there is no parabolic-cylinder parametrix where s1*s3 = 1");
  }
  // The phase exp(2 i xi / 3) loses the bits of xi, and Kummer's series amplify the radius of nu.
  const PrecisionScope scope(3 * working_precision() +
                             static_cast<Bits>(1.5 * std::max(rough.upper().log2(), 0.0)));
  const Ball i = Ball::i();
  const Ball s1 = evaluate_accurately(stokes.s1());
  const Ball s3 = evaluate_accurately(stokes.s3());
  const Ball d = evaluate_accurately(stokes.determinant());
  nu_ = i * log(d) / (2 * Ball::pi());
  scale_ = sqrt(-evaluate_accurately(x));
  xi_ = pow(scale_, 3);
  log_slope_ = log(8 * xi_) / 2 + 3 * i * Ball::pi() / 4;
  const Ball phase = exp(2 * i * xi_ / 3);
  const Ball root = sqrt(2 * Ball::pi());
  upper_ = s3 * Ball::from(acb_gamma, 1 - nu_) * exp(-i * Ball::pi() * nu_) * phase / root;
  lower_ = -i * s1 * Ball::from(acb_gamma, 1 + nu_) / (d * phase * root);
  for (const Ball& multiplier : {s1, s3, s1 / d, s3 / d, evaluate_accurately(stokes.s2())}) {
    largest_multiplier_ = max(largest_multiplier_, multiplier.upper());
  }
}

Parametrix::LocalPoint Parametrix::locate(const Ball& w) const {
  const Ball log_g = log_slope_ + ldexp(log(1 + 2 * w / 3), -1);
  return {exp(log_slope_) * w * sqrt(1 + 2 * w / 3), nu_ * (log_g + log(1 + w))};
}

Matrix Parametrix::global(const Ball& z) const {
  const Ball entry = exp(nu_ * log((z + Ball(0.5)) / (z - Ball(0.5))));
  return {2, {entry, 0, 0, 1 / entry}};
}

Matrix Parametrix::matching(Sector sector, const Ball& w) const {
  const auto [zeta, exponent] = locate(w);
  const bool south_or_east = sector == Sector::south || sector == Sector::east;
  const bool south_or_west = sector == Sector::south || sector == Sector::west;
  const CylinderPair left =
      normalised_cylinder(-nu_, (south_or_east ? -Ball::i() : Ball::i()) * zeta);
  const CylinderPair right = normalised_cylinder(nu_, south_or_west ? zeta : -zeta);
  return {2,
          {left.at_order, upper_ * exp(2 * exponent) * right.below / zeta,
           lower_ * exp(-2 * exponent) * left.below / zeta, right.at_order}};
}

Matrix Parametrix::core(const Ball& w) const {
  const auto [zeta, exponent] = locate(w);
  const Ball i = Ball::i();
  const CylinderPair left = scaled_cylinder(-nu_, -i * zeta);
  const CylinderPair right = scaled_cylinder(nu_, -zeta);
  const Ball first_column = exp(-i * Ball::pi() * nu_ / 2);
  const Ball second_column = exp(i * Ball::pi() * nu_);
  const Ball first_row = exp(exponent);
  const Ball second_row = exp(-exponent);
  return {
      2,
      {first_row * first_column * left.at_order, -upper_ * first_row * second_column * right.below,
       -i * lower_ * second_row * first_column * left.below,
       second_row * second_column * right.at_order}};
}

Ball Parametrix::leading_term() const {
  const Ball factor = exp(2 * nu_ * log_slope_);
  return 2 * scale_ * (upper_ * factor + lower_ / factor) * exp(-log_slope_);
}

Matrix mirrored(const Matrix& m) { return {2, {m(1, 1), -m(1, 0), -m(0, 1), m(0, 0)}}; }

}  // namespace rhcert
