// A family of Riemann-Hilbert problems with one parameter, as a study sees it.
#pragma once

#include <functional>
#include <memory>

#include "rhcert/problem/file/parameter_grid.hpp"
#include "rhcert/problem/file/problem_file.hpp"
#include "rhcert/problem/painleve2/contours.hpp"
#include "rhcert/reports/study/study.hpp"
#include "rhcert/solver/approximation.hpp"
#include "rhcert/validators/certificate.hpp"
#include "rhcert/validators/mkdv/contours.hpp"

namespace rhcert::study {

inline constexpr std::size_t kMaxSamples = 5000;

/// One member of the family, for the fixed-n solver.
struct Case {
  Problem problem;
  std::string contour;
  /// The value that is studied, from a numerical solution.
  std::function<Matrix(const Approximation&)> value;
  /// What a scaled error is divided by.
  Ball scale = 1;
  /// log2 of the jumps' distance from I, where that is small on the whole contour.
  long log2_jump = 0;
  /// The numerical parametrix: the same curves, with the jumps of a limit problem.
  std::optional<Problem> limit{};
};

struct Reference {
  Matrix value;
  /// For the case's own problem. Nothing if the value came by another route.
  std::optional<Certificate> certificate{};
  /// Why there is no certificate.
  std::string reason{};
};

/// Calls may come from any thread, and may throw Refusal.
class Family {
 public:
  virtual ~Family() = default;

  virtual Subject subject() const = 0;
  /// With only their inputs and positions filled in.
  virtual std::vector<Sample> samples() const = 0;
  virtual Case pose(std::size_t index, const Settings& settings) const = 0;
  virtual Reference certify(std::size_t index, const Case& posed, long digits) const = 0;
  /// What an explicit parametrix shows. The certificate may be null.
  virtual Findings parametrix(std::size_t /*index*/, const Certificate* /*certificate*/) const {
    return {};
  }
  /// What is proven between the samples.
  virtual std::vector<IntervalResult> intervals(std::size_t /*most_solves*/) const { return {}; }
};

/// The values of a parameter: a list, and the interval that it samples, if it does.
struct Sweep {
  std::vector<Expr> points;
  std::optional<Interval> interval{};

  /// From end to end: evenly, or in ratio where the ends differ by a factor of 100 or more.
  static Sweep across(const Interval& interval, std::size_t count);
};

/// Throws InputError for more than kMaxSamples points.
std::vector<Sample> samples_at(const std::string& name, const std::vector<Expr>& points);

/// Unless a contour is given, each x takes the scaled one that suits it.
std::unique_ptr<Family> painleve_family(const Stokes& stokes, Sweep sweep,
                                        std::optional<PainleveContour> contour);
/// Throws InputError unless the points have one t, or one x for each t.
std::unique_ptr<Family> mkdv_family(const MkdvData& data, std::vector<MkdvPoint> points);

struct FileStudy {
  ProblemFile file;
  std::string parameter;
  Sweep sweep;
  /// Values for other parameters.
  Bindings fixed{};
  /// The study is of Phi at this point, or else of Phi1.
  std::optional<Expr> at{};
  /// The numerical parametrix.
  std::optional<ProblemFile> limit{};
};

std::unique_ptr<Family> file_family(FileStudy study);

/// A point that fails keeps its reason, and the others go on. `finished` is called after each
/// point, from any thread. Throws InputError only if every point does.
Study run_study(const Family& family, const Settings& settings,
                const std::function<void()>& finished = {});

}  // namespace rhcert::study
