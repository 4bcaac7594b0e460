// The factorization for the processor's own types. Eigen hands its products of doubles to the BLAS.
#define EIGEN_USE_BLAS
#include "rhcert/solver/detail/collocation.hpp"

namespace rhcert {

template std::unique_ptr<Factorization> factor<double>(const Discretization&);
template std::unique_ptr<Factorization> factor<long double>(const Discretization&);

}  // namespace rhcert
