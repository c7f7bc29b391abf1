// What a library exports. The table of kernels and the constants CALL_… and RUN_… are defined before this text.

// Runs a script of core/engine/script.ts.
void runScript(char *memory, const unsigned *calls, unsigned words, const unsigned *bases) {
  for (const unsigned *call = calls; call < calls + words; call += CALL_SIZE) {
    // The kernel that runs now pushes the script out of the nearest cache, but not out of the next.
    for (int word = 0; word < CALL_SIZE; word += 16) __builtin_prefetch(call + 4 * CALL_SIZE + word);
    const unsigned list = call[CALL_LIST] + bases[call[CALL_BASES + CALL_LIST]];
    const unsigned *bounds = (const unsigned *)(memory + list);
    if (list != 0 && bounds[0] == bounds[1]) continue;
    unsigned parameters[CALL_BASES - CALL_PARAMETERS];
    for (int k = CALL_PARAMETERS; k < CALL_BASES; k++) parameters[k - CALL_PARAMETERS] = call[k] + bases[call[CALL_BASES + k]];
    kernels[*call](memory, parameters);
  }
}

enum { RUNS_AHEAD = 12 };

// As in core/engine/copy_runs.ts.
void copyRuns(double *doubles, int field, const int *runs, int words, int reversing) {
  for (const int *run = runs; run < runs + words; run += RUN_SIZE) {
    // The ends of a row are far from those of the last, and were written long ago.
    if (run + RUNS_AHEAD * RUN_SIZE < runs + words) {
      __builtin_prefetch(doubles + field + run[RUNS_AHEAD * RUN_SIZE + RUN_TARGET]);
      __builtin_prefetch(doubles + field + run[RUNS_AHEAD * RUN_SIZE + RUN_SOURCE]);
    }
    double *target = doubles + field + run[RUN_TARGET];
    const double *source = doubles + field + run[RUN_SOURCE], sign = run[RUN_MANNER] == reversing ? -1 : 1;
    const Int targetStep = run[RUN_TARGETSTEP], sourceStep = run[RUN_SOURCESTEP];
    Int left = run[RUN_LENGTH];
    // Only whole rows are this long, and none reads itself.
    if (left >= RUN_BLOCK) {
      for (; left >= LANES; left -= LANES, target += LANES, source += LANES) {
        *(LooseVec *)target = sign * *(const LooseVec *)source;
      }
    }
    for (; left > 0; left--, target += targetStep, source += sourceStep) *target = sign * *source;
  }
}

// Some compilers fuse, reorder or flush to zero whatever their flags say. Called with 1 + 2^-30, this gives 0 if not.
int roundingFaults(double near1) {
  double tiny = near1 * 0x1p-1060;
  return (near1 * near1 - (1 + 0x1p-29) != 0) + ((near1 + 0x1p52) - 0x1p52 != 1) + (tiny == 0);
}

// Linux gives large pages on request, which saves a tenth of the time on a large grid.
void preferLargePages(char *memory, __SIZE_TYPE__ bytes) {
#ifdef __linux__
  enum { MADV_HUGEPAGE = 14 };
  extern int madvise(void *, __SIZE_TYPE__, int);
  madvise(memory, bytes, MADV_HUGEPAGE);
#endif
}
