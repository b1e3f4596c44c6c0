#include "analysis/distributions.hpp"

#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>

namespace ising_holes::analysis {

double chi_squared_tail(double chi_squared, double degrees) {
  if (std::isinf(chi_squared)) return 0;
  // Boost 1.74 overflows far below the mean of many degrees of freedom, where the tail is 1.
  if (chi_squared < degrees - 10 * std::sqrt(2 * degrees) || chi_squared <= 0) return 1;
  return boost::math::gamma_q(degrees / 2, chi_squared / 2);
}

double normal_square_of_student(double t, double degrees) {
  const double factor = (8 * degrees + 1) / (8 * degrees + 3);
  return factor * factor * degrees * std::log1p(t * t / degrees);
}

double find_zero(const std::function<double(double)>& f, double low, double high) {
  boost::uintmax_t steps = 200;
  const auto [left, right] = boost::math::tools::toms748_solve(
      f, low, high, boost::math::tools::eps_tolerance<double>(50), steps);
  return (left + right) / 2;
}

double find_maximum(const std::function<double(double)>& f, double low, double high) {
  // Brent's tolerance is relative to the argument, so the search runs on the unit interval.
  const auto depth = [&](double share) { return -f(low + share * (high - low)); };
  return low + boost::math::tools::brent_find_minima(depth, 0.0, 1.0, 22).first * (high - low);
}

}  // namespace ising_holes::analysis
