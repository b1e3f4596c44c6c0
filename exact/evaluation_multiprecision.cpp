#include <boost/multiprecision/cpp_bin_float.hpp>

#include "exact/evaluation_impl.hpp"

namespace ising_holes::exact {

/// A floating-point number of `Bits` bits. Without expression templates, generic code can treat it
/// as it treats a double.
template <unsigned Bits>
using Multiprecision = boost::multiprecision::number<
    boost::multiprecision::cpp_bin_float<Bits, boost::multiprecision::digit_base_2>,
    boost::multiprecision::et_off>;

std::unique_ptr<Evaluation> in_76_digits(const Query& query, const Precision& precision) {
  return evaluation_in<Multiprecision<255>>(query, precision);
}

std::unique_ptr<Evaluation> in_404_digits(const Query& query, const Precision& precision) {
  return evaluation_in<Multiprecision<1344>>(query, precision);
}

}  // namespace ising_holes::exact
