#include "rhcert/solver/dense_lu.hpp"

#include <algorithm>

#include "rhcert/ball/parallel.hpp"

// Declared as Eigen declares them. Complex numbers are pairs of doubles.
extern "C" {
int zgemm_(const char*, const char*, const int*, const int*, const int*, const double*,
           const double*, const int*, const double*, const int*, const double*, double*,
           const int*);
int zgemv_(const char*, const int*, const int*, const double*, const double*, const int*,
           const double*, const int*, const double*, double*, const int*);
int ztrsv_(const char*, const char*, const char*, const int*, const double*, const int*, double*,
           const int*);
int ztrsm_(const char*, const char*, const char*, const char*, const int*, const int*,
           const double*, const double*, const int*, double*, const int*);
}

namespace rhcert {

namespace {

constexpr int kPanelWidth = 128;
/// The columns that one task updates.
constexpr int kTaskWidth = 256;
constexpr std::complex<double> kOne = 1;
constexpr std::complex<double> kMinusOne = -1;

const double* parts(const std::complex<double>* number) {
  return reinterpret_cast<const double*>(number);
}
double* parts(std::complex<double>* number) { return reinterpret_cast<double*>(number); }

}  // namespace

DenseLu::DenseLu(Number* matrix, std::size_t rows, std::size_t columns)
    : matrix_(matrix),
      rows_(static_cast<int>(rows)),
      columns_(static_cast<int>(columns)),
      pivots_(columns) {
  if (columns_ > 0) factor_panel(0, std::min(kPanelWidth, columns_));
  for (int first = 0; first + kPanelWidth < columns_; first += kPanelWidth) {
    // The first task goes on to factor the next panel, while the others finish with this one.
    const int next = first + kPanelWidth;
    const int rest = std::min(next + kPanelWidth, columns_);
    parallel_for(1 + (columns_ - rest + kTaskWidth - 1) / kTaskWidth, [&](std::size_t task) {
      const int begin = task == 0 ? next : rest + static_cast<int>(task - 1) * kTaskWidth;
      eliminate(first, kPanelWidth, begin,
                task == 0 ? rest : std::min(begin + kTaskWidth, columns_));
      if (task == 0) factor_panel(next, rest - next);
    });
  }
}

void DenseLu::factor_panel(int first, int width) {
  if (width > 1) {
    const int middle = first + width / 2;
    factor_panel(first, middle - first);
    eliminate(first, middle - first, middle, first + width);
    factor_panel(middle, first + width - middle);
    exchange_rows(middle, first + width - middle, first, middle);
    return;
  }
  Number* column = at(0, first);
  int& pivot = pivots_[first];
  pivot = first;
  double largest = 0;
  for (int row = first; row < rows_; ++row) {
    const double size = std::abs(column[row].real()) + std::abs(column[row].imag());
    if (size > largest) std::tie(largest, pivot) = std::tie(size, row);
  }
  std::swap(column[first], column[pivot]);
  const Number factor = kOne / column[first];
  for (int row = first + 1; row < rows_; ++row) column[row] *= factor;
}

void DenseLu::exchange_rows(int first, int width, int begin, int end) {
  for (int column = begin; column < end; ++column) {
    for (int row = first; row < first + width; ++row)
      std::swap(*at(row, column), *at(pivots_[row], column));
  }
}

void DenseLu::eliminate(int first, int width, int begin, int end) {
  exchange_rows(first, width, begin, end);
  const int columns = end - begin;
  const int below = rows_ - first - width;
  if (width > 1) {
    ztrsm_("L", "L", "N", "U", &width, &columns, parts(&kOne), parts(at(first, first)), &rows_,
           parts(at(first, begin)), &rows_);
  }
  zgemm_("N", "N", &below, &columns, &width, parts(&kMinusOne), parts(at(first + width, first)),
         &rows_, parts(at(first, begin)), &rows_, parts(&kOne), parts(at(first + width, begin)),
         &rows_);
}

void DenseLu::solve(Number* vector) const {
  constexpr int kStep = 1;
  const auto subtract = [&](int top, int count, int first, int width) {
    zgemv_("N", &count, &width, parts(&kMinusOne), parts(at(top, first)), &rows_,
           parts(vector + first), &kStep, parts(&kOne), parts(vector + top), &kStep);
  };
  const auto substitute = [&](const char* triangle, const char* diagonal, int first, int width) {
    ztrsv_(triangle, "N", diagonal, &width, parts(at(first, first)), &rows_, parts(vector + first),
           &kStep);
  };
  // The exchanges of later panels were not applied to earlier ones, so they come one at a time.
  for (int first = 0; first < columns_; first += kPanelWidth) {
    const int next = std::min(first + kPanelWidth, columns_);
    for (int row = first; row < next; ++row) std::swap(vector[row], vector[pivots_[row]]);
    substitute("L", "U", first, next - first);
    subtract(next, rows_ - next, first, next - first);
  }
  for (int next = columns_; next > 0; next -= kPanelWidth) {
    const int first = std::max(next - kPanelWidth, 0);
    substitute("U", "N", first, next - first);
    subtract(0, first, first, next - first);
  }
}

}  // namespace rhcert
