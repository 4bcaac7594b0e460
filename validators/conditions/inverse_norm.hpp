// A lower bound on the inverse of A u = u - (C- u)(G - I), to go with a certificate's upper bound.
#pragma once

#include "rhcert/validators/certificate.hpp"

namespace rhcert {

/// In L2: the largest of 1, the norm of the inverse of G at some points of the contour, and
/// |u| / |G - I| for the true density u.
LowerBound inverse_lower_bound(const Certificate& certificate);

}  // namespace rhcert
