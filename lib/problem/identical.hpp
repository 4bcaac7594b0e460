// Recognises two formulas, or two problems, as the same by their form alone.
#pragma once

#include "rhcert/problem/problem.hpp"

namespace rhcert {

/// True only if the two are built of the same operations on the same operands. Equal values that
/// are written differently are not recognised.
bool are_identical(const Expr& a, const Expr& b);
bool are_identical(const Jump& a, const Jump& b);
/// The same vertices, and the same curves with the same jumps, in the same order.
bool are_identical(const Problem& a, const Problem& b);

/// Whether the form of the problem proves that its second half of curves is the image of the first
/// under z -> -z, vertex for vertex, with the jumps S G(-z) S.
bool is_own_image(const Problem& problem, MirrorKind kind);

/// For each curve, the one that is its complex conjugate, vertex for vertex. If the two differ,
/// their G - I are related as in conjugation.hpp. Empty unless the form of the problem proves that,
/// for segments and rays with distinct rational vertices.
std::vector<std::size_t> conjugate_curves(const Problem& problem);

}  // namespace rhcert
