// Control over the BLAS that Eigen calls.
#pragma once

namespace rhcert {

/// Keeps OpenBLAS on the calling thread, so that results do not depend on the number of threads.
void use_serial_blas();

}  // namespace rhcert
