#include "app/api/exact/command.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "app/report/tables/columns.hpp"
#include "app/report/tables/text.hpp"
#include "exact/query.hpp"

namespace ising_holes::api {
namespace {

/// One that is typed twice after the flag counts once. Python's arrays have a place for each.
std::vector<Boundary> as_boundaries(const Value& value) {
  std::vector<Boundary> all;
  for (const Boundary boundary : list_of(study::as_boundary)(value)) {
    if (value.as<study::List>() != nullptr || std::ranges::count(all, boundary) == 0)
      all.push_back(boundary);
  }
  return all;
}

}  // namespace

std::vector<ExactCommand> exact_commands() {
  return {thermodynamics_command(), critical_command(), crossover_command(),
          correlations_command(),   maps_command(),     verify_command()};
}

Reply ExactCommand::ask(const Arguments& arguments, const Call& call) const {
  const ThreadCount threads(arguments[threads_argument]);
  const StopScope scope(call.should_stop);
  return work(arguments, call);
}

void Steps::take(std::size_t count, const std::function<void(std::size_t)>& body) {
  analysis::parallel_for(count, [&](std::size_t i) {
    body(i);
    call_.on_progress(static_cast<double>(++done_) / static_cast<double>(total_));
  });
}

void inform_if_slow(double seconds, const Call& call) {
  if (seconds > 20)
    call.inform(fmt::format("This takes about {} on one core.\n", report::duration_text(seconds)));
}

const Argument<std::vector<Boundary>> boundary_argument{
    {"boundary", "LIST", "periodic (default), open-vertical, open-horizontal or open", "periodic"},
    as_boundaries};

const Argument<int> digits_argument{
    {"digits", "D",
     fmt::format("Print D correct digits, up to {}. Inputs are still read as doubles",
                 exact::max_digits)},
    one(study::count_in(1, exact::max_digits))};

std::vector<std::optional<Size>> or_infinite(const std::vector<Size>& sizes) {
  if (sizes.empty()) return {std::nullopt};
  return {sizes.begin(), sizes.end()};
}

study::Temperature temperature_at(const exact::Solution& solution,
                                  const exact::Conditions& conditions) {
  const exact::Conditions at = solution.unscaled(conditions);
  const double tc = at.unit == Unit::tc ? solution.critical().required().tc : 1;
  return {temperature_of(at.temperature, at.unit, tc), beta_of(at.temperature, at.unit, tc)};
}

void add_x(report::Table& table, Unit unit, const std::function<double(std::size_t)>& x_of_row) {
  if (unit != Unit::scaled || std::ranges::count(table.columns, "x", &report::Column::name) > 0)
    return;
  table.columns.push_back(report::column::x);
  table.columns.back().example = 0.0;
  for (std::size_t i = 0; i < table.rows.size(); ++i) table.rows[i].emplace_back(x_of_row(i));
}

report::Table select_with_x(const report::Table& table, Unit unit, std::vector<std::string> names) {
  if (unit != Unit::scaled) return table.select(names);
  names.insert(std::ranges::find(names, "temperature"), "x");
  report::Table selected = table.select(names);
  selected.columns[selected.index_of("x")].digits = 5;
  return selected;
}

}  // namespace ising_holes::api
