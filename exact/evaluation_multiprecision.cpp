#include <boost/multiprecision/cpp_bin_float.hpp>

#include "exact/evaluation_impl.hpp"

namespace ising_holes::exact {

/// A floating-point number of `Bits` bits. Without expression templates, generic code can treat it
/// as it treats a double.
template <unsigned Bits>
using Multiprecision = boost::multiprecision::number<
    boost::multiprecision::cpp_bin_float<Bits, boost::multiprecision::digit_base_2>,
    boost::multiprecision::et_off>;

template <>
struct NumberType<Digits76> {
  using Real = Multiprecision<255>;
};

template <>
struct NumberType<Digits404> {
  using Real = Multiprecision<1344>;
};

template struct Evaluation<Digits76>;
template struct Evaluation<Digits404>;

}  // namespace ising_holes::exact
