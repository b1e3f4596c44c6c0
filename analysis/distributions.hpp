#pragma once

#include <functional>

/// The few things wanted from Boost.Math, kept to one file for the sake of compile time.
namespace ising_holes::analysis {

/// The chance that chi^2 with these degrees of freedom exceeds the value.
double chi_squared_tail(double chi_squared, double degrees);

/// The square of the normal deviate whose two tails equal those of Student's t. This is Wallace's
/// approximation, which never underflows and is good to 0.3% from 20 degrees of freedom.
double normal_square_of_student(double t, double degrees);

/// A zero of f between two points where its signs differ.
double find_zero(const std::function<double(double)>& f, double low, double high);

/// Where f is greatest between two points, if it has one maximum there.
double find_maximum(const std::function<double(double)>& f, double low, double high);

}  // namespace ising_holes::analysis
