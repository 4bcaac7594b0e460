// Direct scattering: a(z), b(z) and rho = b / a from the initial data. scattering.md has the
// proofs.
#pragma once

#include <memory>

#include "rhcert/validators/scattering/atlas.hpp"
#include "rhcert/validators/scattering/bound_tree.hpp"
#include "rhcert/validators/scattering/reflection.hpp"

namespace rhcert {

class Scattering final : public Reflection {
 public:
  /// From a formula in x. Throws InputError as Potential does.
  explicit Scattering(const Expr& initial, const Centring& centring = {})
      : potential_(initial, centring) {}

  const Potential& potential() const { return potential_; }

  /// a(z) and b(z) of the data as given, at a narrow ball. Throws Refusal outside the strip.
  std::array<Ball, 2> coefficients(const Ball& z, Bits accuracy) const;

  double centre() const override { return potential_.centre(); }
  bool has_mirror() const override { return true; }
  bool has_real_data() const override { return true; }
  Shape shape() const override;
  bool is_regular(Part part, double height) const override;
  UpperBound bound(Part part, const Ball& z) const override;
  Ball value(const Request& request, const Ball& z) const override;
  Polynomial taylor(const Request& request, const Ball& z, std::size_t length) const override;
  std::optional<AnalyticFunction::Decay> decay(Part part, const Ball& start,
                                               int side) const override;

 private:
  const Atlas& atlas(Bits accuracy, int max_depth, std::complex<double> extent) const;
  /// For boxes off the contour, on which bound() is infinite.
  const BoundTree& coarse_bounds(const Request& request) const;

  Potential potential_;
  Memo<std::tuple<Bits, int, Atlas::Region>, std::unique_ptr<Atlas>> atlases_;
  Memo<std::tuple<Bits, int, double, double>, const Atlas*> atlases_by_extent_;
  Memo<std::tuple<const Atlas*, Part, bool>, std::unique_ptr<BoundTree>> trees_;
  Memo<std::tuple<double, double, Bits>, TransferModel> models_;
};

}  // namespace rhcert
