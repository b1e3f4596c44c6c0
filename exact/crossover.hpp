#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "exact/solution.hpp"

/// The maxima of the specific heat: rounded peaks, which strips and strings have on their own, and
/// the critical spike, which grows with the size. Errors and threads are as in exact/solution.hpp.
namespace ising_holes::exact {

/// Both numbers are good to a relative 1e-7.
struct Peak {
  double temperature = 0;
  double specific_heat = 0;
};

struct Crossover {
  Size size;
  Peak peak;                  ///< The maximum nearest T_c.
  std::optional<Peak> other;  ///< The highest of the other maxima, if there are any.
  std::vector<Peak> maxima;   ///< All of them, by temperature. Long strings can make a third.
  double specific_heat_at_tc = 0;
};

/// A maximum counts if it stands out by 4e-12 + 4e-8 amplitude. Costs a few hundred values of
/// finite_lattice(), with the size's boundary. Throws InputError for a lattice of one spin, whose
/// specific heat is zero.
Crossover crossover(const Model& model, const Size& size);

/// Called before each value of c. With open sides a search can take minutes, and a caller can end
/// it by throwing from here.
using BeforeEachPoint = std::function<void()>;
Crossover crossover(const Model& model, const Size& size, const BeforeEachPoint& before_each_point);

/// The maxima of the infinite lattice other than the spike at T_c, by temperature.
std::vector<Peak> rounded_peaks(const Model& model);

/// Least-squares slopes against ln strips. At a fixed aspect, both tend to the amplitude.
struct LogSlopes {
  double peak = 0;
  double at_tc = 0;
};

/// None unless the tori have at least two different numbers of strips.
std::optional<LogSlopes> log_slopes(std::span<const Crossover> tori);

struct SpikeOnset {
  enum class Kind {
    appears,        ///< `size` is the first lattice that shows the spike apart.
    single_peak,    ///< The infinite lattice has no rounded peak: one peak sharpens into the spike.
    beyond_limits,  ///< No lattice within the limits shows it. `size` is the largest, if any fits.
  };
  Kind kind = Kind::single_peak;
  std::optional<Size> size;
};

/// The fewest strips at which, at this aspect, the spike is a maximum of its own: c has more than
/// one maximum, and one of them is nearer to T_c than to any of rounded_peaks(). Beyond 8 strips
/// the search takes it that a spike, once there, stays.
SpikeOnset spike_onset(const Model& model, double aspect);

/// The same for any boundary, among lattices of up to `most_strips`. With open sides a search is
/// costly, and this bounds it. It costs about as much as three calls of crossover() at that size.
SpikeOnset spike_onset(const Model& model, double aspect, Boundary boundary,
                       std::int64_t most_strips, const BeforeEachPoint& before_each_point = {});

/// The infinite lattice's highest maximum above T_c, if it has one. It is that of the strips.
std::optional<Peak> rounded_peak(const Model& model);

struct NamedPeaks {
  std::optional<Peak> spike;    ///< None until the spike is a maximum of its own.
  std::optional<Peak> rounded;  ///< The highest other maximum above T_c.
};

/// One for each of the model's lattices. The maximum nearest T_c is the spike if it is nearer to
/// T_c than to any of rounded_peaks(), and if the infinite lattice's rounded peak stands apart from
/// it.
std::vector<NamedPeaks> named_peaks(const Model& model, std::span<const Crossover> lattices);

}  // namespace ising_holes::exact
