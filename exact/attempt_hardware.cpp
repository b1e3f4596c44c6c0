#include "exact/attempt_impl.hpp"

namespace ising_holes::exact {

template struct Attempt<double>;
template struct Attempt<long double>;

}  // namespace ising_holes::exact
