// The symmetry z -> -z, M -> sigma2 M sigma2, which halves the work on problems that have it.
#pragma once

#include "rhcert/ball/matrix.hpp"
#include "rhcert/problem/mesh.hpp"

namespace rhcert {

/// sigma2 M sigma2 = [[d, -c], [-b, a]], for 2 by 2 matrices.
Matrix mirrored(const Matrix& value);
Density mirrored(Density density);

/// Whether the mesh is mirrored, and the second half of the densities is the image of the first,
/// ball for ball.
bool is_mirrored(const Mesh& mesh, const std::vector<Density>& densities);

}  // namespace rhcert
