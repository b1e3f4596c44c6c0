#pragma once

#include <boost/multiprecision/cpp_bin_float.hpp>

namespace ising_holes::exact {

/// A floating-point number of `Bits` bits. Without expression templates, generic code can treat it
/// as it treats a double.
template <unsigned Bits>
using Multiprecision = boost::multiprecision::number<
    boost::multiprecision::cpp_bin_float<Bits, boost::multiprecision::digit_base_2>,
    boost::multiprecision::et_off>;

}  // namespace ising_holes::exact
