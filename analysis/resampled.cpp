#include "analysis/resampled.hpp"

#include <algorithm>
#include <functional>

#include "analysis/thresholds.hpp"

namespace ising_holes::analysis {
namespace {

Resampled positive(const Resampled& x) {
  return x.value() < 0 ? x.resting_on({0, Reason::near_zero}) : x.away_from_zero();
}

}  // namespace

bool Support::suffices() const { return events >= threshold::least_events; }

Resampled::Resampled(double value, Source source, std::vector<double> left_out) : value_(value) {
  const auto differs = [&](double sample) { return sample != value; };
  if (std::ranges::any_of(left_out, differs))
    parts_.push_back({std::move(source), std::move(left_out)});
}

Resampled Resampled::with_error(double value, double error) {
  // Two equal blocks with d = error and d = -error have the variance error^2.
  return {
      value, std::make_shared<Blocks>(Blocks{{0.5, 0.5}, true}), {value + error, value - error}};
}

const Resampled::Part* Resampled::part_of(const Source& source) const {
  const auto found = std::ranges::find(parts_, source, &Part::source);
  return found != parts_.end() ? &*found : nullptr;
}

double Resampled::without_block(std::size_t j) const {
  double sample = value_;
  for (const Part& part : parts_) sample += part.left_out.at(j) - value_;
  return sample;
}

double Resampled::bias_of(const Part& part) const {
  double bias = 0;
  for (std::size_t j = 0; j < part.left_out.size(); ++j) {
    bias += (1 - part.source->shares[j]) * (part.left_out[j] - value_);
  }
  return bias;
}

double Resampled::bias() const {
  double bias = 0;
  for (const Part& part : parts_) bias += bias_of(part);
  return bias;
}

double Resampled::covariance_in(const Part& part, const Resampled& other) const {
  const Part* others = other.part_of(part.source);
  if (others == nullptr) return 0;
  const double bias = bias_of(part);
  const double other_bias = other.bias_of(*others);
  double sum = 0;
  for (std::size_t j = 0; j < part.left_out.size(); ++j) {
    const double h = 1 / part.source->shares[j] - 1;
    sum += (bias - h * (part.left_out[j] - value_)) *
           (other_bias - h * (others->left_out[j] - other.value_)) / h;
  }
  return sum / static_cast<double>(part.left_out.size());
}

double covariance(const Resampled& a, const Resampled& b) {
  double sum = 0;
  for (const Resampled::Part& part : a.parts_) sum += a.covariance_in(part, b);
  return sum;
}

Reason Resampled::reason() const {
  if (!support_.suffices()) return support_.shortage;
  return std::isnan(bias()) ? Reason::too_few_blocks : Reason::none;
}

Estimate Resampled::estimate() const {
  if (std::isnan(value_) || reason() != Reason::none) return {value_, undefined};
  double variance = 0;
  double noise_of_variance = 0;
  double samples = 0;
  for (const Part& part : parts_) {
    const double own = covariance_in(part, *this);
    const auto blocks = static_cast<double>(part.left_out.size());
    variance += own;
    if (!part.source->error_is_given) noise_of_variance += own * own / (blocks - 1);
    samples += blocks;
  }
  // A sum of variances has these degrees of freedom, by Welch and Satterthwaite's formula.
  const double first_order =
      student_factor(variance * variance / noise_of_variance) * std::sqrt(variance);
  // At its extremum x^2 has no error to first order. It then has the bias var(x), and a skewed
  // scatter of about twice that. The bias is also a sum over all samples, each rounded like the
  // value.
  const double bias = this->bias();
  return {value_ - bias,
          std::max({first_order, 2 * std::abs(bias), samples * std::abs(value_) * 0x1p-53})};
}

bool Resampled::is_normal() const {
  return support_.events >= threshold::tested_events &&
         std::abs(bias()) < threshold::tested_bias * std::sqrt(covariance(*this, *this));
}

Resampled Resampled::resting_on(const Support& support) const {
  Resampled result = *this;
  if (support.events < support_.events) result.support_ = support;
  return result;
}

Resampled Resampled::away_from_zero(Reason shortage) const {
  if (parts_.empty()) return *this;
  const auto [value, error] = estimate();
  const bool keeps_sign = value * value_ > 0;
  return resting_on({keeps_sign ? value * value / (error * error) : 0, shortage});
}

Resampled Resampled::unbiased(double factor) const {
  Resampled result = *this;
  if (std::isnan(bias())) return result;
  result.value_ -= bias();
  for (Part& part : result.parts_) {
    const double mean_change = bias_of(part) / static_cast<double>(part.left_out.size() - 1);
    for (double& sample : part.left_out) {
      sample = result.value_ + factor * (sample - value_ - mean_change);
    }
  }
  return result;
}

Resampled Resampled::merged_except(const Source& kept) const {
  Resampled result = unbiased();
  double variance = 0;
  for (const Part& part : parts_) variance += part.source == kept ? 0 : covariance_in(part, *this);
  std::erase_if(result.parts_, [&](const Part& part) { return part.source != kept; });
  return result + with_error(0, std::sqrt(variance));
}

Resampled operator+(const Resampled& a, const Resampled& b) { return derive(std::plus(), a, b); }

Resampled operator-(const Resampled& a, const Resampled& b) { return derive(std::minus(), a, b); }

Resampled operator*(const Resampled& a, const Resampled& b) {
  return derive(std::multiplies(), a, b);
}

Resampled operator/(const Resampled& a, const Resampled& b) {
  return derive(std::divides(), a, b.away_from_zero(Reason::divisor_near_zero));
}

Resampled pow(const Resampled& x, double power) {
  return derive([](double a, double b) { return b == 0.5 ? std::sqrt(a) : std::pow(a, b); },
                positive(x), Resampled(power));
}

Resampled sqrt(const Resampled& x) { return pow(x, 0.5); }

Resampled log(const Resampled& x) {
  return derive([](double a, double) { return std::log(a); }, positive(x), Resampled(0));
}

double student_factor(double degrees) {
  return std::isnan(degrees) ? 1 : 1 / std::sqrt(1 - 2 / degrees);
}

double correlation(const Resampled& a, const Resampled& b) {
  const double errors = std::sqrt(covariance(a, a)) * std::sqrt(covariance(b, b));
  return errors > 0 ? covariance(a, b) / errors : 0;
}

std::vector<Estimate> estimates_of(std::span<const Resampled> values) {
  std::vector<Estimate> estimates(values.size());
  std::ranges::transform(values, estimates.begin(), &Resampled::estimate);
  return estimates;
}

std::vector<Reason> reasons_of(std::span<const Resampled> values) {
  std::vector<Reason> reasons(values.size());
  std::ranges::transform(values, reasons.begin(), &Resampled::reason);
  return reasons;
}

ErrorCorrelations correlations_of(std::span<const Resampled> values, const Blocks& source) {
  ErrorCorrelations result{.members = {}, .matrix = {}, .blocks = std::ssize(source.shares)};
  std::vector<double> errors;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!values[i].is_normal()) continue;
    result.members.push_back(i);
    errors.push_back(std::sqrt(covariance(values[i], values[i])));
  }
  const std::size_t size = errors.size();
  result.matrix.resize(size * size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      result.matrix[i * size + j] = result.matrix[j * size + i] =
          covariance(values[result.members[i]], values[result.members[j]]) / errors[i] / errors[j];
    }
  }
  return result;
}

}  // namespace ising_holes::analysis
