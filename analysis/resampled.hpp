#pragma once

#include <cmath>
#include <memory>
#include <span>
#include <vector>

#include "analysis/estimates.hpp"

namespace ising_holes::analysis {

/// The blocks into which one independent body of data is cut, as their shares of it.
struct Blocks {
  std::vector<double> shares;
  bool error_is_given = false;  ///< They only stand for an error that was found in another way.
};
using Source = std::shared_ptr<const Blocks>;

/// The scarcest events behind a value, and the reason that it has no error if they are too few.
struct Support {
  double events = HUGE_VAL;
  Reason shortage = Reason::none;

  [[nodiscard]] bool suffices() const;
};

/// A value on all the data, and again with each block of each source left out. Arithmetic acts on
/// all of these samples, so any formula gets its error, its bias and its covariances from the
/// jackknife (Weigel and Janke, arXiv:1002.4517). Different sources are independent.
///
/// Let a source have n blocks, let block j hold the share s_j of its data, and let d_j be the
/// change of the value when that block is left out. The jackknife for unequal blocks is
///
///     bias = sum_j (1 - s_j) d_j
///     variance = sum_j (bias - h_j d_j)^2 / (n h_j),   with h_j = 1 / s_j - 1,
///
/// and both add up over the sources. An operation costs one evaluation for each block.
class Resampled {
 public:
  /// A value without noise, such as an exact one.
  Resampled(double constant = undefined) : value_(constant) {}
  Resampled(double value, Source source, std::vector<double> left_out);
  /// A value with an error that is independent of all else, such as a systematic one.
  static Resampled with_error(double value, double error);

  /// The value on all the data, with its bias.
  [[nodiscard]] double value() const { return value_; }
  /// The value with block j left out of every source at once, to first order.
  [[nodiscard]] double without_block(std::size_t j) const;
  [[nodiscard]] double bias() const;
  friend double covariance(const Resampled& a, const Resampled& b);

  /// The one rule for whether an error holds: it does unless too few events are behind the value,
  /// or behind anything that it derives from.
  [[nodiscard]] Reason reason() const;
  /// The value less its bias, with its error. If that does not hold, it is the plain value alone.
  [[nodiscard]] Estimate estimate() const;
  /// Whether the estimate has an error, and one close enough to normal for the verdict's tests.
  [[nodiscard]] bool is_normal() const;

  /// The same value, which also rests on these events.
  [[nodiscard]] Resampled resting_on(const Support& support) const;
  /// The same value as the argument of a function that is singular at zero. A value z errors from
  /// zero counts as z^2 events, since that many have the same relative error.
  [[nodiscard]] Resampled away_from_zero(Reason shortage = Reason::near_zero) const;
  /// The same value without its bias, and with every d_j multiplied by `factor`.
  [[nodiscard]] Resampled unbiased(double factor = 1) const;
  /// The same value with the errors of all other sources merged into one. It keeps a long sum
  /// short.
  [[nodiscard]] Resampled merged_except(const Source& kept) const;

  /// f(a, b) in every sample, for any function of two doubles.
  template <class Function>
  friend Resampled derive(Function f, const Resampled& a, const Resampled& b) {
    Resampled result(f(a.value_, b.value_));
    result.support_ = b.support_.events < a.support_.events ? b.support_ : a.support_;
    if (std::isnan(result.value_)) return result;
    for (const Part& own : a.parts_) {
      const Part* other = b.part_of(own.source);
      std::vector<double>& samples = result.parts_.emplace_back(own).left_out;
      for (std::size_t j = 0; j < samples.size(); ++j) {
        samples[j] = f(samples[j], other != nullptr ? other->left_out[j] : b.value_);
      }
    }
    for (const Part& own : b.parts_) {
      if (a.part_of(own.source) != nullptr) continue;
      for (double& sample : result.parts_.emplace_back(own).left_out) sample = f(a.value_, sample);
    }
    return result;
  }

 private:
  struct Part {
    Source source;
    std::vector<double> left_out;
  };
  [[nodiscard]] const Part* part_of(const Source& source) const;
  [[nodiscard]] double bias_of(const Part& part) const;
  [[nodiscard]] double covariance_in(const Part& part, const Resampled& other) const;

  double value_;
  std::vector<Part> parts_;
  Support support_;
};

Resampled operator+(const Resampled& a, const Resampled& b);
Resampled operator-(const Resampled& a, const Resampled& b);
Resampled operator*(const Resampled& a, const Resampled& b);
// The divisor, and the argument of each of the other three, must be away from zero.
Resampled operator/(const Resampled& a, const Resampled& b);
Resampled sqrt(const Resampled& x);
Resampled log(const Resampled& x);
Resampled pow(const Resampled& x, double power);

/// An error with v degrees of freedom is itself uncertain, which gives its pulls Student's
/// distribution, of width sqrt(v / (v - 2)). Errors include that factor, so they hold as printed.
/// It needs v > 2, and is 1 for an error that is not estimated from blocks.
double student_factor(double degrees);

/// The correlation between the errors of two values, or 0 if one has no noise.
double correlation(const Resampled& a, const Resampled& b);

// All that is kept of a list of values, in far less memory than their samples.
std::vector<Estimate> estimates_of(std::span<const Resampled> values);
std::vector<Reason> reasons_of(std::span<const Resampled> values);
/// Among those that are normal. They must all come from this one source.
ErrorCorrelations correlations_of(std::span<const Resampled> values, const Blocks& source);

}  // namespace ising_holes::analysis
