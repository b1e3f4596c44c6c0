#include "tests/cli/program.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <stdexcept>

namespace ising_holes::test {

Process::Process(const Scratch& folder, const std::string& command) {
  put(streams_ / "out", "");
  put(streams_ / "err", "");
  std::string script = fmt::format("exec </dev/null >'{}' 2>'{}'; cd '{}'; PATH='{}':$PATH\n{}",
                                   (streams_ / "out").string(), (streams_ / "err").string(),
                                   folder.path().string(), ISING_HOLES_BINARY_DIR, command);
  std::string name = "bash";
  std::string flag = "-c";
  std::array<char*, 4> words{name.data(), flag.data(), script.data(), nullptr};
  if (posix_spawnp(&pid_, "bash", nullptr, nullptr, words.data(), environ) != 0) {
    throw std::runtime_error("cannot start bash");
  }
}

Process::~Process() {
  if (pid_ == 0) return;
  signal(SIGKILL);
  waitpid(pid_, nullptr, 0);
}

void Process::signal(int number) const {
  if (pid_ != 0) kill(pid_, number);
}

Outcome Process::wait() {
  int status = 0;
  waitpid(pid_, &status, 0);
  pid_ = 0;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          contents(streams_ / "out"), contents(streams_ / "err")};
}

}  // namespace ising_holes::test
