#include <fmt/format.h>

#include "tests/cli/small_study.hpp"

namespace ising_holes::test {
namespace {

using testing::HasSubstr;

class Cores : public SmallStudy {
 protected:
  static constexpr const char* clean =
      "unset OMP_NUM_THREADS OMP_PROC_BIND OMP_PLACES SLURM_CPUS_PER_TASK NSLOTS LSB_DJOB_NUMPROC "
      "PBS_NUM_PPN; ";

  void SetUp() override {
    if (default_threads("") < 2) GTEST_SKIP() << "this process may use only one core";
  }

  [[nodiscard]] int default_threads(const std::string& variables) const {
    const std::string err =
        shell(folder, clean + variables + " " + run_into("a", "--set sweeps=10")).err;
    const std::size_t end = err.find(" thread");
    return std::stoi(err.substr(err.rfind(' ', end - 1)));
  }

  /// The distinct affinity masks of the threads of a run, once both of its chains are under way.
  [[nodiscard]] std::string masks_of_threads(const std::string& variables) const {
    return shell(folder, fmt::format(R"(rm -rf b; {}{} {} &
        for i in {{1..6000}}; do
          (($(ls -d b/chains/*/ | wc -l) == 2)) && break; sleep 0.01
        done
        grep -h Cpus_allowed_list /proc/$!/task/*/status | sort -u; kill $!; wait)",
                                     clean, variables,
                                     run_into("b",
                                              "--threads 2 --set values=1.5 --set sweeps=1e12 "
                                              "--set checkpoint_every=0.02")))
        .out;
  }
};

TEST_F(Cores, TheDefaultIsWhatTheBatchSystemGave) {
  const int all = default_threads("");
  EXPECT_EQ(default_threads("OMP_NUM_THREADS= OMP_PROC_BIND=true"), all);
  for (const std::string variable :
       {"SLURM_CPUS_PER_TASK", "NSLOTS", "LSB_DJOB_NUMPROC", "PBS_NUM_PPN"}) {
    EXPECT_EQ(default_threads(variable + "=1"), 1) << variable;
    EXPECT_EQ(default_threads(variable + "=1 OMP_NUM_THREADS="), 1) << variable;
    EXPECT_EQ(default_threads(variable + "=1 OMP_NUM_THREADS=3"), 3) << variable;
    for (const char* no_limit : {"=", "=0", "=4000"})
      EXPECT_EQ(default_threads(variable + no_limit), all) << variable << no_limit;
  }
}

TEST_F(Cores, SlowNoBindingVariableConfinesAThreadToOneOfThem) {
  if (!std::filesystem::exists("/proc/self/task")) GTEST_SKIP() << "there is no /proc";
  const std::string unbound = masks_of_threads("");
  ASSERT_THAT(unbound, HasSubstr("Cpus_allowed_list"));
  for (const char* variables : {"OMP_PROC_BIND=true", "OMP_PROC_BIND=master", "OMP_PLACES=threads",
                                "OMP_PROC_BIND=spread OMP_PLACES=cores"}) {
    EXPECT_EQ(masks_of_threads(variables), unbound) << variables;
  }
  const int first = std::stoi(unbound.substr(unbound.find(':') + 1));
  EXPECT_EQ(masks_of_threads(fmt::format("OMP_PLACES={{{}}}", first)),
            fmt::format("Cpus_allowed_list:\t{}\n", first));
  for (const std::string& cores :
       {fmt::format("{}-{}", first, first + 1), fmt::to_string(first + 1)}) {
    EXPECT_EQ(masks_of_threads(fmt::format("taskset -c {} env GOMP_CPU_AFFINITY={}", first, cores)),
              fmt::format("Cpus_allowed_list:\t{}\n", first));
  }
}

}  // namespace
}  // namespace ising_holes::test
