#include "exact/evaluation_impl.hpp"

namespace ising_holes::exact {

template struct Evaluation<double>;
template struct Evaluation<long double>;

}  // namespace ising_holes::exact
