#pragma once

#include <benchmark/benchmark.h>

#include <map>
#include <string>
#include <vector>

namespace ising_holes::bench {

/// One line of the table: a benchmark, and the one that its speed is a multiple of.
struct Ratio {
  std::string name;
  std::string baseline;
  double target = 0;     ///< The least ratio that the project accepts, or 0 if it sets none.
  std::string remark{};  ///< Follows the name, if a benchmark has several lines.
};

/// The counter in which a benchmark reports the spins that it updates in a second.
inline constexpr const char* spin_rate = "spins";

/// Prints, once all benchmarks have run, the fastest repetition of each beside that of its
/// baseline. Other work on a machine slows some repetitions by up to half, and makes none faster.
class RatioTable : public benchmark::BenchmarkReporter {
 public:
  explicit RatioTable(std::vector<Ratio> ratios) : ratios_(std::move(ratios)) {}

  bool ReportContext(const Context& context) override;
  void ReportRuns(const std::vector<Run>& runs) override;
  void Finalize() override;

 private:
  std::vector<Ratio> ratios_;
  std::map<std::string, std::vector<double>> nanoseconds_;  ///< For a spin, in each repetition.
};

}  // namespace ising_holes::bench
