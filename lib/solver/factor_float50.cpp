// The factorization for a fixed Boost.Multiprecision type.
#include <boost/multiprecision/eigen.hpp>

#include "rhcert/solver/detail/collocation.hpp"
#include "rhcert/solver/multiprecision.hpp"

namespace rhcert {

template std::unique_ptr<Factorization> factor<Float50>(const Discretization&);

}  // namespace rhcert
