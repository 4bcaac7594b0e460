#include "support/problems.hpp"

namespace rhcert::testing {

void add_circle(Problem& problem, const Expr& centre, const Expr& radius, const Jump& jump,
                std::size_t group) {
  const VertexId first = problem.vertices().size();
  for (int k = 0; k < 4; ++k) problem.add_vertex(centre + radius * pow(Expr::i(), k));
  for (VertexId k = 0; k < 4; ++k)
    problem.add_arc(first + k, first + (k + 1) % 4, Expr::pi() / 2, jump, "the circle", group);
}

Problem on_unit_circle(const Jump& jump) {
  Problem problem(jump.size());
  add_circle(problem, 0, 1, jump);
  return problem;
}

Problem on_real_line(const Jump& jump) {
  Problem problem(jump.size());
  const VertexId origin = problem.add_vertex(0);
  problem.add_inward_ray(origin, -1, jump, "the left half");
  problem.add_ray(origin, 1, jump, "the right half");
  return problem;
}

}  // namespace rhcert::testing
