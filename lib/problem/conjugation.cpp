#include "rhcert/problem/conjugation.hpp"

#include <algorithm>

namespace rhcert {

Matrix conjugated(Matrix value) {
  std::ranges::reverse(value.entries());
  for (Ball& entry : value.entries()) entry = conj(std::move(entry));
  return value;
}

Density conjugated(Density series) {
  std::ranges::reverse(series);
  for (BallVector& entry : series) {
    for (Ball& coefficient : entry) coefficient = conj(std::move(coefficient));
  }
  return series;
}

bool is_self_conjugate(const Mesh& mesh, const std::vector<Density>& densities) {
  if (!mesh.has_conjugates()) return false;
  Ball image;
  const auto is_image = [&](const Ball& own, const Ball& other) {
    image = own;
    arb_neg(acb_realref(image.raw()), acb_realref(image.raw()));
    return acb_equal(image.raw(), other.raw()) != 0;
  };
  const auto are_images = [&](const BallVector& own, const BallVector& other) {
    return std::ranges::equal(own, other, is_image);
  };
  for (std::size_t panel = 0; panel < mesh.size(); ++panel) {
    const Density& own = densities[panel];
    const Density& other = densities[mesh.conjugate_of(panel)];
    if (!std::equal(own.rbegin(), own.rend(), other.begin(), other.end(), are_images)) return false;
  }
  return true;
}

// Proof: certificate.md, section 5.
std::vector<Density> made_self_conjugate(const Mesh& mesh, std::vector<Density> densities) {
  if (!mesh.has_conjugates()) return densities;
  for (std::size_t panel = 0; panel < mesh.size(); ++panel) {
    const std::size_t partner = mesh.conjugate_of(panel);
    // Entry e of J v is the conjugate of entry 3 - e of v. Each such pair comes once.
    for (std::size_t entry = 0; entry < (partner == panel ? 2 : 4) && panel <= partner; ++entry) {
      BallVector& own = densities[panel][entry];
      BallVector& other = densities[partner][3 - entry];
      own.resize(std::max(own.size(), other.size()));
      other.resize(own.size());
      for (std::size_t k = 0; k < own.size(); ++k) {
        own[k] = ldexp(own[k] - conj(std::move(other[k])), -1);
        other[k] = -conj(own[k]);
      }
    }
  }
  return densities;
}

}  // namespace rhcert
