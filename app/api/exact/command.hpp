#pragma once

#include <atomic>

#include "app/api/arguments.hpp"
#include "app/api/call.hpp"
#include "app/report/figures/chart.hpp"
#include "app/report/tables/text.hpp"
#include "app/study/study.hpp"
#include "exact/lattice_solution.hpp"
#include "exact/verify/verify.hpp"

/// The commands that need only the exact solution. Each has one file, with its arguments, its
/// columns and its work, and both front ends serve whatever exact_commands() lists.
namespace ising_holes::api {

/// What the caller wants of a command, and its callbacks.
struct Call {
  bool wants_values = true;
  bool for_people = false;  ///< The values are wanted as text, and not as a document.
  bool wants_figure = false;
  Warn warn{};
  Warn inform{};  ///< It is told if the call will take long.
  ShouldStop should_stop{};
  Callback<void(double fraction)> on_progress{};  ///< It is called from any thread.
};

struct Reply {
  report::Document document{};
  report::Text text{};
  report::Figure figure{};
  bool failed = false;  ///< A check has failed.
};

struct ExactCommand {
  std::string name;
  std::string summary;
  std::string examples;
  Options options;  ///< Besides `threads`, which every command takes.
  Reply (*work)(const Arguments&, const Call&);
  bool has_figure = true;

  /// Does the work on the threads that are asked for.
  [[nodiscard]] Reply ask(const Arguments& arguments, const Call& call = {}) const;
};

std::vector<ExactCommand> exact_commands();

ExactCommand thermodynamics_command();
ExactCommand critical_command();
ExactCommand crossover_command();
ExactCommand correlations_command();
ExactCommand maps_command();
ExactCommand verify_command();

/// The work of `verify`. A trial's two routes may be given different models, to show that checks
/// can fail.
Reply verify_trials(const std::vector<exact::verify::Trial>& trials, const Call& call);

/// Runs the parallel loops of a command, and tells the caller how many of all their steps are done.
class Steps {
 public:
  Steps(const Call& call, std::size_t total) : call_(call), total_(total) {}

  /// Calls body(0) to body(count - 1) on all threads.
  void take(std::size_t count, const std::function<void(std::size_t)>& body);

 private:
  const Call& call_;
  std::size_t total_;
  std::atomic<std::size_t> done_ = 0;
};

/// Tells the caller of work that takes so many seconds on one core, if that is long.
void inform_if_slow(double seconds, const Call& call);

// The arguments that several of the commands share.

extern const Argument<std::vector<Boundary>> boundary_argument;
extern const Argument<int> digits_argument;  ///< It is 0 for double precision.

/// The sizes that were given or, if there are none, the infinite lattice.
std::vector<std::optional<Size>> or_infinite(const std::vector<Size>& sizes);

/// The T and beta that these conditions stand for, in any unit.
study::Temperature temperature_at(const exact::Solution& solution,
                                  const exact::Conditions& conditions);

/// If the temperatures are scaled, gives the table the column x, unless it has that. `x_of_row`
/// is told the place of a row.
void add_x(report::Table& table, Unit unit, const std::function<double(std::size_t)>& x_of_row);

/// The columns `names`, with x before the temperature if that was given as x.
report::Table select_with_x(const report::Table& table, Unit unit, std::vector<std::string> names);

}  // namespace ising_holes::api
