// Storage, and arithmetic entry by entry.
#include "rhcert/ball/fixed_vector.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <stdexcept>

#include "rhcert/ball/cancellation.hpp"
#include "rhcert/ball/digit_kernels.hpp"

namespace rhcert {

namespace {

using digits::kBits;
using digits::kMask;
using digits::kMaxPlaces;
using Wide = __int128_t;

constexpr long kMaxSharedExponent = 1L << 60;
/// Stored numbers stay below this, so that they do not wrap round.
constexpr double kLargestStored = 1.9375;
/// The weight of the first digit.
constexpr double kTopUnit = 0x1p-50;
/// Two bits hold the sign and the units, and the others what a product loses.
constexpr Bits kSpareBits = 6;
static_assert(FLINT_BITS == 64);

/// Sums of digits: column d has the weight B^-(d + 1).
using DigitColumns = std::array<Wide, kMaxPlaces>;

UpperBound times_power_of_two(UpperBound bound, long exponent) {
  mag_mul_2exp_si(bound.raw(), bound.raw(), exponent);
  return bound;
}

/// Never below the true product by more than the slack that every bound gets.
double times_power_of_two(double bound, long exponent) {
  return std::ldexp(bound, static_cast<int>(std::clamp(exponent, -900L, 4000L)));
}

/// Leaves one digit in [0, B) in each column but the first.
void carry(DigitColumns& columns, std::size_t count) {
  for (std::size_t d = count - 1; d > 0; --d) {
    columns[d - 1] += columns[d] >> kBits;
    columns[d] &= kMask;
  }
}

/// Sets the midpoint to exactly 2^exponent times the columns' value.
void set_midpoint(arb_ptr target, DigitColumns& columns, std::size_t count, long exponent) {
  carry(columns, count);
  const bool negative = columns[0] < 0;
  if (negative) {
    for (std::size_t d = 0; d < count; ++d) columns[d] = -columns[d];
    carry(columns, count);
  }
  std::array<mp_limb_t, kMaxPlaces + 2> limbs;
  std::size_t used = 0;
  __uint128_t pending = 0;
  long pending_bits = 0;
  // The first column is less than 104 bits long, and goes in as two digits.
  for (std::size_t k = 0; k <= count; ++k) {
    const Wide digit = k < count ? columns[count - 1 - k] & kMask : columns[0] >> kBits;
    pending |= static_cast<__uint128_t>(digit) << pending_bits;
    if ((pending_bits += kBits) >= FLINT_BITS) {
      limbs[used++] = static_cast<mp_limb_t>(pending);
      pending >>= FLINT_BITS;
      pending_bits -= FLINT_BITS;
    }
  }
  limbs[used++] = static_cast<mp_limb_t>(pending);
  while (used > 0 && limbs[used - 1] == 0) --used;
  if (used == 0) return;
  arf_set_mpn(arb_midref(target), limbs.data(), static_cast<mp_size_t>(used), negative ? 1 : 0);
  arf_mul_2exp_si(arb_midref(target), arb_midref(target),
                  exponent - kBits * static_cast<long>(count));
}

/// Turns digits into those of the negative number.
void negate(const digits::Rows& rows, std::size_t places, std::size_t part, std::size_t entry) {
  std::int64_t borrow = 0;
  for (std::size_t place = places; place-- > 0;) {
    std::int64_t& digit = rows.row(place, part)[entry];
    borrow -= digit;
    digit = borrow & kMask;
    borrow >>= kBits;
  }
}

/// The 52 bits of |number| / 2^unit that come before the point.
std::int64_t digit_of(arf_srcptr number, long unit) {
  if (arf_is_zero(number) != 0 || fmpz_cmp_si(ARF_EXPREF(number), unit) <= 0) return 0;
  mp_srcptr limbs = nullptr;
  mp_size_t count = 0;
  ARF_GET_MPN_READONLY(limbs, count, number);
  // The mantissa's lowest bit is worth 2^(exponent - 64 count).
  const long position = unit - ARF_EXP(number) + FLINT_BITS * count;
  const auto limb = [&](long index) -> __uint128_t {
    return index >= 0 && index < count ? limbs[index] : 0;
  };
  const __uint128_t window = limb((position >> 6) + 1) << FLINT_BITS | limb(position >> 6);
  return static_cast<std::int64_t>((window >> (position & 63)) & kMask);
}

std::size_t stride_for(std::size_t size) {
  return (size + 2 * digits::kBlock - 1) / digits::kBlock * digits::kBlock;
}

}  // namespace

FixedVector::FixedVector(std::size_t size, std::size_t places, long exponent)
    : size_(size), places_(places), digits_(2 * places * stride_for(size)), exponent_(exponent) {
  if (std::labs(exponent) > 2 * kMaxSharedExponent) {
    exponent_ = 0;
    error_ = UpperBound::infinity();
  }
}

FixedVector FixedVector::indeterminate(std::size_t size) {
  FixedVector result(size, 1, 0);
  result.error_ = UpperBound::infinity();
  result.real_ = false;
  return result;
}

std::size_t FixedVector::places_within(std::size_t most) {
  return std::clamp<std::size_t>((working_precision() + kSpareBits + kBits - 1) / kBits, 1, most);
}

UpperBound FixedVector::units(std::size_t count, std::size_t places) {
  UpperBound bound;
  mag_set_ui_2exp_si(bound.raw(), count, 2 - kBits * static_cast<long>(places));
  return bound;
}

digits::Rows FixedVector::rows() const {
  return {const_cast<std::int64_t*>(digits_.data()), stride_for(size_), real_};
}

void FixedVector::clear_padding() {
  const std::size_t stride = stride_for(size_);
  for (std::size_t row = 0; row < 2 * places_; ++row)
    std::fill_n(&digits_[row * stride + size_], digits::kBlock, 0);
}

void FixedVector::store(std::size_t entry, const Ball& value) {
  const digits::Rows own = rows();
  for (std::size_t part = 0; part < (real_ ? 1U : 2U); ++part) {
    arf_srcptr number = arb_midref(acb_realref(value.raw()) + part);
    for (std::size_t place = 0; place < places_; ++place)
      own.row(place, part)[entry] =
          digit_of(number, exponent_ + 2 - kBits * static_cast<long>(place + 1));
    if (ARF_SGNBIT(number) != 0) negate(own, places_, part, entry);
  }
}

// Proof: fixed-point.md, section 2.
FixedVector::FixedVector(std::span<const Ball> entries) {
  std::array<UpperBound, 2> sizes;
  std::array<UpperBound, 2> radii;
  for (std::size_t part = 0; part < 2 && !entries.empty(); ++part) {
    arb_srcptr largest = acb_realref(entries.front().raw()) + part;
    arb_srcptr widest = largest;
    for (const Ball& entry : entries) {
      arb_srcptr number = acb_realref(entry.raw()) + part;
      if (arf_is_finite(arb_midref(number)) == 0) {
        *this = indeterminate(entries.size());
        return;
      }
      if (arf_cmpabs(arb_midref(number), arb_midref(largest)) > 0) largest = number;
      if (mag_cmp(arb_radref(number), arb_radref(widest)) > 0) widest = number;
    }
    mag_set(radii[part].raw(), arb_radref(widest));
    arf_get_mag(sizes[part].raw(), arb_midref(largest));
    sizes[part] += radii[part];
  }
  UpperBound size;
  mag_hypot(size.raw(), sizes[0].raw(), sizes[1].raw());
  if (size.is_zero()) {
    *this = FixedVector(entries.size(), places_within(kMaxPlaces), 0);
    return;
  }
  if (!(size.log2() < kMaxSharedExponent)) {
    *this = indeterminate(entries.size());
    return;
  }
  *this =
      FixedVector(entries.size(), places_within(kMaxPlaces),
                  size.log2() < -kMaxSharedExponent ? -kMaxSharedExponent : MAG_EXP(size.raw()));
  real_ = sizes[1].is_zero();

  error_ = times_power_of_two(radii[0] + radii[1], -exponent_) + units(2, places_);
  for (std::size_t entry = 0; entry < size_; ++entry) store(entry, entries[entry]);
  bound_ = scanned_bound();
}

FixedVector FixedVector::near(std::span<const std::complex<double>> entries, int exponent) {
  FixedVector result(entries.size(), places_within(kMaxPlaces), exponent);
  result.real_ = false;
  const digits::Rows rows = result.rows();
  const double scale = std::ldexp(1 / kTopUnit, -exponent);
  for (std::size_t entry = 0; entry < entries.size(); ++entry) {
    const std::complex<double> value = scale * entries[entry];
    if (!(std::abs(value.real()) + std::abs(value.imag()) < 0x1p60))
      return indeterminate(entries.size());
    rows.row(0, 0)[entry] = static_cast<std::int64_t>(value.real()) & kMask;
    rows.row(0, 1)[entry] = static_cast<std::int64_t>(value.imag()) & kMask;
  }
  result.bound_ = result.scanned_bound();
  return result.bound_ < kLargestStored ? result : indeterminate(entries.size());
}

FixedVector FixedVector::zeros(std::size_t count, long log2_unit) {
  return {count, 1, log2_unit + kBits - 2};
}

FixedVector FixedVector::blank(std::size_t count) { return {count, places_within(kMaxPlaces), 0}; }

// Proof: fixed-point.md, section 3.
FixedVector FixedVector::powers(const Ball& x, std::size_t count) {
  const UpperBound modulus = x.upper();
  if (count == 0 || !(modulus < LowerBound(1.5))) return indeterminate(count);
  FixedVector result(count, places_within(kMaxPlaces), 0);
  const std::size_t places = result.places_;
  const UpperBound step = x.radius() + units(18 * places + 2, places);
  const UpperBound growth = pow(max(UpperBound::power_of_two(0), modulus) + step, count);
  if (!(growth < LowerBound(1.75))) return indeterminate(count);
  result.error_ = growth * UpperBound(static_cast<double>(count)) * step;
  result.bound_ = mag_get_d(growth.raw());
  result.real_ = x.is_real();

  const digits::Rows rows = result.rows();
  *rows.row(0, 0) = (kMask + 1) / 4;
  result.store(1, x);
  // Each round doubles the powers that are known, in products that do not wait for each other.
  for (std::size_t known = 1; known + 1 < count; known *= 2) {
    digits::multiply_add({rows.from(known + 1), std::min(known, count - known - 1), places},
                         rows.from(1), rows.repeating(known), {});
  }
  result.clear_padding();
  return result;
}

Ball FixedVector::operator[](std::size_t entry) const {
  if (!error_.is_finite()) return Ball::indeterminate();
  Ball value;
  if (entry >= size_) return value;
  const digits::Rows own = rows();
  DigitColumns columns;
  for (std::size_t part = 0; part < (real_ ? 1U : 2U); ++part) {
    for (std::size_t place = 0; place < places_; ++place)
      columns[place] = own.row(place, part)[entry];
    columns[0] = digits::signed_top(own.row(0, part)[entry]);
    arb_ptr number = acb_realref(value.raw()) + part;
    set_midpoint(number, columns, places_, exponent_ + 2);
    mag_mul_2exp_si(arb_radref(number), error_.raw(), exponent_);
  }
  return value;
}

// Proof: fixed-point.md, section 2.
double FixedVector::square_bound(std::size_t entry) const {
  const auto part = [&](std::size_t index) {
    return kTopUnit * static_cast<double>(std::abs(digits::signed_top(digits_[index])) + 1);
  };
  const double re = part(entry);
  const double im = part(stride_for(size_) + entry);
  return (re * re + im * im) * (1 + kSlack);
}

double FixedVector::scanned_bound() const {
  double square = 0;
  for (std::size_t entry = 0; entry < size_; ++entry)
    square = std::max(square, square_bound(entry));
  return std::sqrt(square) * (1 + kSlack);
}

double FixedVector::total(double slope) const {
  double sum = 0;
  for (std::size_t entry = 0; entry < size_; ++entry)
    sum += std::sqrt(square_bound(entry)) * (1 + slope * static_cast<double>(entry));
  return sum * (1 + kSlack * static_cast<double>(size_));
}

// Proof: fixed-point.md, section 2.
FixedVector FixedVector::normalised() const {
  // Counts the leading bits that only repeat the sign, in every part of every entry.
  const digits::Rows own = rows();
  long repeats = 0;
  for (std::size_t place = 0; place < places_; ++place) {
    std::uint64_t differences = 0;
    for (std::size_t part = 0; part < 2; ++part) {
      for (std::size_t entry = 0; entry < size_; ++entry) {
        differences |=
            (own.row(place, part)[entry] ^ (digits::signed_top(own.row(0, part)[entry]) >> 63)) &
            kMask;
      }
    }
    repeats += kBits - static_cast<long>(std::bit_width(differences));
    if (differences != 0) break;
  }
  // No part exceeds 2^(2 - repeats), which becomes 1.
  if (is_zero()) return *this;
  const long left = std::max(repeats - 2, 0L);
  FixedVector result(size_, places_, exponent_ - left);
  digits::shift({result.rows(), size_, places_}, own, places_, left, false);
  result.error_ += times_power_of_two(error_, left);
  result.bound_ = result.scanned_bound();
  result.real_ = real_;
  return result;
}

UpperBound FixedVector::upper() const {
  const double bound = is_zero() ? 0 : scanned_bound();
  if (bound == 0 || bound > kSlack)
    return times_power_of_two(UpperBound(bound) + error_, exponent_);
  const FixedVector finer = normalised();
  return times_power_of_two(UpperBound(finer.bound_) + finer.error_, finer.exponent_);
}

// Proof: fixed-point.md, section 2.
LowerBound FixedVector::lower() const {
  double square = size_ > 0 ? 4 : 0;
  for (std::size_t entry = 0; entry < size_; ++entry)
    square = std::min(square, square_bound(entry));
  LowerBound least = LowerBound(std::max(0.0, std::sqrt(square) - 4 * kSlack)) - error_;
  mag_mul_2exp_si(least.raw(), least.raw(), exponent_);
  return least;
}

FixedVector FixedVector::cycled(std::size_t first, std::size_t step, std::size_t count) const {
  if (size_ == 0) return {};
  std::vector<std::size_t> indices(count);
  for (std::size_t k = 0; k < count; ++k) indices[k] = (first + k * (step % size_)) % size_;
  return selected(indices);
}

FixedVector FixedVector::selected(Indices indices) const {
  if (size_ == 0) return *this;
  FixedVector result(indices.size(), places_, exponent_);
  std::tie(result.error_, result.bound_, result.real_) = std::tie(error_, bound_, real_);
  for (std::size_t row = 0; row < 2 * places_; ++row) {
    const std::int64_t* from = rows().row(0, row);
    std::int64_t* to = result.rows().row(0, row);
    for (const std::size_t index : indices) *to++ = from[index];
  }
  return result;
}

FixedVector FixedVector::spread(Indices indices, std::size_t count) const {
  if (size_ == 0) return *this;
  if (indices.size() != size_) throw std::invalid_argument("each entry needs one index");
  FixedVector result(count, places_, exponent_);
  std::tie(result.error_, result.bound_, result.real_) = std::tie(error_, bound_, real_);
  for (std::size_t row = 0; row < 2 * places_; ++row) {
    const std::int64_t* from = rows().row(0, row);
    std::int64_t* to = result.rows().row(0, row);
    for (const std::size_t index : indices) to[index] = *from++;
  }
  return result;
}

FixedVector& FixedVector::keep_midpoints() {
  error_ = UpperBound();
  return *this;
}

FixedVector& FixedVector::widen(const UpperBound& error) {
  if (error.is_zero()) return *this;
  if (size_ == 0) throw std::invalid_argument("an empty vector is exact");
  error_ += times_power_of_two(error, -exponent_);
  real_ = false;
  return *this;
}

// Proof: fixed-point.md, section 2.
const FixedVector& FixedVector::with_exponent(long exponent, std::size_t places,
                                              FixedVector& storage) const {
  if (exponent == exponent_ && places <= places_) return *this;
  const long left = exponent_ - exponent;
  storage = FixedVector(size_, places, exponent);
  storage.bound_ = times_power_of_two(bound_, left) + kSlack;
  storage.error_ += times_power_of_two(error_, left) + units(2, places);
  storage.real_ = real_;
  if (storage.bound_ < kLargestStored) {
    digits::shift({storage.rows(), size_, places}, rows(), places_, left, false);
  } else {
    storage.bound_ = 0;
    storage.error_ = UpperBound::infinity();
  }
  return storage;
}

// Proof: fixed-point.md, section 2.
void FixedVector::assign(std::size_t entry, const Ball& value,
                         std::pair<std::size_t, std::size_t> filled) {
  const UpperBound size = value.upper();
  if (!(size.log2() < kMaxSharedExponent)) {
    error_ = UpperBound::infinity();
    return;
  }
  if (is_zero() && size.is_zero()) return;
  if (is_zero() || size.log2() > static_cast<double>(exponent_) - 1) {
    // Some room above, so that a rising sequence is seldom shifted.
    constexpr double kRoom = 20;
    const auto exponent =
        static_cast<long>(std::max<double>(size.log2(), -kMaxSharedExponent) + kRoom);
    if (!is_zero()) {
      // A shift to the right reads each place before it writes there.
      const long left = exponent_ - exponent;
      const std::size_t last = std::min(filled.second, size_);
      const std::size_t first = std::min(filled.first, last);
      digits::shift({rows().from(first), last - first, places_}, rows().from(first), places_, left,
                    false);
      bound_ = times_power_of_two(bound_, left) + kSlack;
      error_ = times_power_of_two(error_, left) + units(2, places_);
    }
    exponent_ = exponent;
  }
  const double bound = mag_get_d(times_power_of_two(size, -exponent_).raw()) + kSlack;
  if (!(bound < kLargestStored)) {
    error_ = UpperBound::infinity();
    return;
  }
  real_ = real_ && value.is_real();
  store(entry, value);
  bound_ = std::max(bound_, bound);
  error_ = max(error_, times_power_of_two(value.radius(), -exponent_) + units(2, places_));
}

// Proof: fixed-point.md, section 2.
FixedVector& FixedVector::add(const FixedVector& other, bool negated) {
  if (other.is_zero()) return *this;
  if (other.size_ != size_) throw std::invalid_argument("the vectors differ in size");
  if (negated) {
    FixedVector negative = other;
    for (std::size_t k = 0; k < 2 * size_; ++k)
      negate(negative.rows(), other.places_, k % 2, k / 2);
    return add(negative);
  }
  const auto bound_at = [&](long exponent) {
    return times_power_of_two(bound_, exponent_ - exponent) +
           times_power_of_two(other.bound_, other.exponent_ - exponent) + 2 * kSlack;
  };
  std::size_t places = places_;
  long exponent = exponent_;
  for (; !(bound_at(exponent) < kLargestStored); exponent += kBits) {
    if (++places > kMaxPlaces) return *this = indeterminate(size_);
  }
  if (exponent != exponent_) {
    FixedVector wider;
    with_exponent(exponent, places, wider);
    *this = std::move(wider);
  }
  const long left = other.exponent_ - exponent_;
  digits::shift({rows(), size_, places_}, other.rows(), other.places_, left, true);
  bound_ = bound_at(exponent_);
  error_ += times_power_of_two(other.error_, left) + units(2, places_);
  real_ = real_ && other.real_;
  return *this;
}

Ball dot(const FixedVector& a, const FixedVector& b) {
  return a.dot_from(0, b, b.size_, -HUGE_VAL);
}

// Proof: fixed-point.md, section 3.
Ball FixedVector::dot_from(std::size_t first, const FixedVector& other, std::size_t count,
                           double log2_tolerance, std::size_t other_first) const {
  detail::check_cancellation_sometimes();
  const FixedVector& a = *this;
  const FixedVector& b = other;
  const std::size_t length =
      std::min({count, size_ - std::min(first, size_), b.size_ - std::min(other_first, b.size_)});
  if (!(a.error_ + b.error_).is_finite()) return Ball::indeterminate();
  if (length == 0 || a.is_zero() || b.is_zero()) return {};
  const double bits =
      static_cast<double>(a.exponent_ + b.exponent_) + std::log2(length) - log2_tolerance + 12;
  const auto places = static_cast<std::size_t>(
      std::clamp<double>(std::ceil(bits / kBits), 1, std::min(a.places_, b.places_)));
  UpperBound error = a.error_ * (UpperBound(b.bound_) + b.error_) +
                     b.error_ * UpperBound(a.bound_) + FixedVector::units(18 * places + 12, places);
  if (!error.is_finite()) return Ball::indeterminate();
  mag_mul_ui(error.raw(), error.raw(), length);

  DigitColumns re;
  DigitColumns im;
  std::fill_n(re.begin(), places, 0);
  std::fill_n(im.begin(), places, 0);
  digits::dot(re.data(), im.data(), a.rows().from(first), b.rows().from(other_first), length,
              places);
  Ball sum;
  const long exponent = a.exponent_ + b.exponent_;
  const bool real = a.real_ && b.real_;
  set_midpoint(acb_realref(sum.raw()), re, places, exponent + 4);
  if (!real) set_midpoint(acb_imagref(sum.raw()), im, places, exponent + 4);
  mag_mul_2exp_si(error.raw(), error.raw(), exponent);
  real ? sum.widen_real(error) : sum.widen(error);
  return sum;
}

// Proof: fixed-point.md, section 3.
FixedVector multiply_add(const FixedVector& a, const FixedVector& b, const FixedVector& c) {
  if ((a.is_zero() || b.is_zero()) && (a.error_ + b.error_).is_finite()) return c;
  if (a.size_ == 0 || b.size_ == 0) return FixedVector::indeterminate(c.size_);
  const std::size_t size = std::max({a.size_, b.size_, c.size_});
  for (const FixedVector* operand : {&a, &b, &c}) {
    if (operand->size_ > 1 && operand->size_ != size)
      throw std::invalid_argument("the vectors differ in size");
  }
  // Only a and c are shifted, so that a b has the exponent of the result.
  const long natural = a.exponent_ + b.exponent_;
  long exponent = c.is_zero() ? natural : std::max(c.exponent_, natural - 2);
  const auto fits = [&] {
    const double first = times_power_of_two(a.bound_, natural - exponent);
    const double last = times_power_of_two(c.bound_, c.is_zero() ? 0 : c.exponent_ - exponent);
    return std::max(first, first * b.bound_ + last) < 1.875;
  };
  while (!fits()) ++exponent;
  const std::size_t places = FixedVector::places_within(b.places_);
  std::array<FixedVector, 2> storage;
  const FixedVector& first = a.with_exponent(exponent - b.exponent_, places, storage[0]);
  const FixedVector& last = c.is_zero() ? c : c.with_exponent(exponent, places, storage[1]);

  FixedVector result(size, places, exponent);
  result.bound_ = first.bound_ * b.bound_ + last.bound_ + FixedVector::kSlack;
  // Bounds the true a, without the slack that its shifted copy has.
  const UpperBound first_size =
      times_power_of_two(UpperBound(a.bound_), natural - exponent) + first.error_;
  result.error_ += first.error_ * UpperBound(b.bound_) + b.error_ * first_size + last.error_ +
                   FixedVector::units(18 * places + 12, places);
  result.real_ = a.real_ && b.real_ && c.real_;
  const auto rows_of = [](const FixedVector& vector) {
    return vector.size_ == 1 ? vector.rows().repeating(0) : vector.rows();
  };
  digits::multiply_add({result.rows(), size, places}, rows_of(first), rows_of(b),
                       c.is_zero() ? digits::Rows() : rows_of(last));
  result.clear_padding();
  return result;
}

}  // namespace rhcert
