#pragma once

#include <cstdint>
#include <vector>

#include "model/unit.hpp"

namespace ising_holes::study {

/// A temperature in this unit. A scaled one may be any number, and beta may be zero. Throws
/// InputError.
double checked_temperature(double value, Unit unit);

/// `count` evenly spaced values. The ends are kept as they are and those between are rounded to
/// 15 digits, so 0.9 to 1.1 passes through the same 1.02 that a person would type. They name
/// chains, so they are the same on every processor.
/// Throws InputError if count is 1 and the ends differ.
std::vector<double> spaced(double from, double to, std::int64_t count);

/// The values that lie whole steps from `from` towards `to`, and not beyond it. If the steps reach
/// `to`, they are those of `spaced`. Throws InputError if they are more than `most`.
std::vector<double> stepped(double from, double to, double step, std::int64_t most);

double round_to_digits(double value, int digits);

}  // namespace ising_holes::study
