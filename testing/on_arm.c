// runner LIBRARY exits with the library's rounding faults. runner LIBRARY MEMORY CALLS BASES runs a script on a file.
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

static void *mapped(const char *path, off_t *size) {
  int file = open(path, O_RDWR);
  *size = lseek(file, 0, SEEK_END);
  return mmap(0, *size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
}

int main(int count, char **args) {
  void *library = dlopen(args[1], RTLD_NOW);
  if (count == 2) return ((int (*)(double))dlsym(library, "roundingFaults"))(1 + 0x1p-30);
  off_t size;
  void *memory = mapped(args[2], &size), *bases = mapped(args[4], &size), *calls = mapped(args[3], &size);
  ((void (*)(void *, void *, unsigned, void *))dlsym(library, "runScript"))(memory, calls, size / 4, bases);
}
