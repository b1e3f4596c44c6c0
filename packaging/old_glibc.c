// Lets code that was compiled on Debian 12 run with glibc 2.28. Only scripts/dist links it. Each
// __wrap_NAME stands in for NAME, by the linker's --wrap.

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>

// glibc 2.29 gave these functions new versions. The older versions return the same values.
#define OLD_VERSION(name, parameters, arguments)          \
  double old_##name parameters;                           \
  __asm__(".symver old_" #name "," #name "@GLIBC_2.2.5"); \
  double __wrap_##name parameters { return old_##name arguments; }

OLD_VERSION(exp, (double x), (x))
OLD_VERSION(exp2, (double x), (x))
OLD_VERSION(log, (double x), (x))
OLD_VERSION(log2, (double x), (x))
OLD_VERSION(pow, (double x, double y), (x, y))

// New in 2.32. Zero says that there may be other threads, which is always safe.
char __libc_single_threaded = 0;

// New in 2.36. The static libstdc++ refers to it.
uint32_t arc4random(void) {
  uint32_t value = 0;
  if (getentropy(&value, sizeof value) != 0) abort();
  return value;
}

// Debian compiles its static HDF5 for programs, where these variables are within the same file.
// A shared module needs copies of its own.
extern FILE *__real_stdout, *__real_stderr;
FILE *__wrap_stdout, *__wrap_stderr;

__attribute__((constructor(101))) static void copy_streams(void) {
  __wrap_stdout = __real_stdout;
  __wrap_stderr = __real_stderr;
}
