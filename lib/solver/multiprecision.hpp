// The Boost.Multiprecision types for which the solver is built in.
#pragma once

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/mpfr.hpp>

namespace rhcert {

using Float50 = boost::multiprecision::cpp_bin_float_50;
/// Its precision is the type's default_precision() at the time of the call.
using Mpfr = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<0>,
                                           boost::multiprecision::et_off>;

}  // namespace rhcert
