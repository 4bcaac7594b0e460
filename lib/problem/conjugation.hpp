// The symmetry Phi(conj z) = J Phi(z) of problems with real data, where J M = sigma1 conj(M)
// sigma1. It exchanges the sides of a curve, so it turns v into -J v, and G - I into -J (G - I).
#pragma once

#include "rhcert/ball/matrix.hpp"
#include "rhcert/problem/mesh.hpp"

namespace rhcert {

/// J M, for 2 by 2 matrices.
Matrix conjugated(Matrix value);
Density conjugated(Density series);

/// Whether each panel has a conjugate, whose density is -J times its own, ball for ball.
bool is_self_conjugate(const Mesh& mesh, const std::vector<Density>& densities);
/// The mean of a density and its image, if each panel has a conjugate. Otherwise the density.
std::vector<Density> made_self_conjugate(const Mesh& mesh, std::vector<Density> densities);

}  // namespace rhcert
