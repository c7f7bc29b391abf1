// The operations of core/graph/vec.ts, for GCC and Clang. LANES is defined before this text.
// Each gives the bits that WebAssembly gives. An instruction set only makes some of them faster.
#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || __FLT_EVAL_METHOD__ == 2
#error "the compiler does not round as IEEE 754 says"
#endif

#if LANES == 8 && defined(__AVX512F__)
#define X86(name) _mm512_##name
#define HAS_MASKS
#include <immintrin.h>
#elif LANES == 4 && defined(__AVX__) && !defined(__clang__)
// GCC takes as long to read the intrinsics' header as to compile the kernels.
#define X86(name) GCC_##name
#define GCC_movemask_pd __builtin_ia32_movmskpd256
#define GCC_blendv_pd __builtin_ia32_blendvpd256
#define GCC_min_pd __builtin_ia32_minpd256
#define GCC_max_pd __builtin_ia32_maxpd256
#define GCC_sqrt_pd __builtin_ia32_sqrtpd256
#elif LANES == 4 && defined(__AVX__)
#define X86(name) _mm256_##name
#include <immintrin.h>
#elif LANES == 2 && defined(__SSE2__)
#define X86(name) _mm_##name
#include <emmintrin.h>
#endif

#define INLINE static inline __attribute__((always_inline, unused))
#define EACH_LANE for (int lane = 0; lane < LANES; lane++)

typedef __PTRDIFF_TYPE__ Int;
typedef double Vec __attribute__((vector_size(8 * LANES)));
// Beside doubles, a byte of flags has a whole lane.
typedef long long Flags __attribute__((vector_size(8 * LANES)));
// Flags and conditions in a loop over bytes.
typedef signed char Bytes __attribute__((vector_size(8 * LANES)));
typedef Vec LooseVec __attribute__((aligned(8), may_alias));
typedef Bytes LooseBytes __attribute__((aligned(1), may_alias));

// Taking away zero changes no double, not even -0.
INLINE Vec splat(double value) { return value - (Vec){0}; }
INLINE Vec absolute(Vec a) { return (Vec)((Flags)a & 0x7fffffffffffffff); }

typedef unsigned long long Unsigned __attribute__((vector_size(8 * LANES)));
INLINE Vec asExponent(Vec a) { return (Vec)((Unsigned)a << 52); }
// As the last bits of 2^52, the exponent's bits are a whole number.
INLINE Vec exponent(Vec a) { return (Vec)((Unsigned)absolute(a) >> 52 | (Unsigned)splat(0x1p52)) - (0x1p52 + 1023); }

INLINE Vec laneNumbers(void) {
  static const double numbers[8] = {0, 1, 2, 3, 4, 5, 6, 7};
  return *(const LooseVec *)numbers;
}

#ifdef HAS_MASKS
typedef __mmask8 Bits;
INLINE Bits above(Vec a, Vec b) { return _mm512_cmp_pd_mask(a, b, _CMP_GT_OQ); }
INLINE Bits atMost(Vec a, Vec b) { return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ); }
INLINE Bits equals(Vec a, Vec b) { return _mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ); }
INLINE Bits before(Int lanes) { return lanes >= 8 ? 255 : lanes > 0 ? (1 << lanes) - 1 : 0; }
INLINE int any(Bits where) { return where != 0; }
INLINE Vec choose(Vec yes, Vec no, Bits where) { return _mm512_mask_blend_pd(where, no, yes); }
INLINE Bits has(Flags a, int pattern) { return _mm512_test_epi64_mask(a, _mm512_set1_epi64(pattern)); }
INLINE Flags flag(Bits where, int pattern) { return _mm512_maskz_mov_epi64(where, _mm512_set1_epi64(pattern)); }
INLINE Flags loadFlags(const char *at) { return _mm512_cvtepu8_epi64(_mm_loadl_epi64((const __m128i *)at)); }
INLINE void storeFlags(char *at, Flags a, Int lanes) { _mm512_mask_cvtepi64_storeu_epi8(at, before(lanes), a); }
#define window(a, b, lanes) (Vec) _mm512_alignr_epi64((__m512i)b, (__m512i)a, lanes)
#else
typedef Flags Bits;
INLINE Bits above(Vec a, Vec b) { return (Bits)(a > b); }
INLINE Bits atMost(Vec a, Vec b) { return (Bits)(a <= b); }
INLINE Bits equals(Vec a, Vec b) { return (Bits)(a == b); }
INLINE Bits before(Int lanes) { return above(splat(lanes), laneNumbers()); }
INLINE Bits has(Flags a, int pattern) { return (Bits)((a & pattern) > 0); }
INLINE Flags flag(Bits where, int pattern) { return where & pattern; }

INLINE int any(Bits where) {
#ifdef X86
  return X86(movemask_pd)((Vec)where) != 0;
#else
  long long found = 0;
  EACH_LANE found |= where[lane];
  return found != 0;
#endif
}

INLINE Vec choose(Vec yes, Vec no, Bits where) {
#if defined(X86) && defined(__AVX__)
  return X86(blendv_pd)(no, yes, (Vec)where);
#else
  return (Vec)(((Bits)yes & where) | ((Bits)no & ~where));
#endif
}

INLINE Vec window(Vec a, Vec b, int lanes) {
  Vec part = {0};
  EACH_LANE part[lane] = lane + lanes < LANES ? a[lane + lanes] : b[lane + lanes - LANES];
  return part;
}

INLINE Flags loadFlags(const char *at) {
  Flags a = {0};
  EACH_LANE a[lane] = (unsigned char)at[lane];
  return a;
}

INLINE void storeFlags(char *at, Flags a, Int lanes) {
#if LANES == 4 && defined(__AVX2__)
  // Each half gathers its two bytes into a word, at places that the other half leaves empty.
  typedef char Chars __attribute__((vector_size(32)));
  typedef int Words __attribute__((vector_size(32)));
  const Words halves = (Words)__builtin_ia32_pshufb256((Chars)a, (Chars)(Flags){0xffff0800, 0, 0x0800ffff, 0});
  const int four = halves[0] | halves[4];
  if (lanes >= LANES) __builtin_memcpy(at, &four, 4);
#else
  if (lanes >= LANES) EACH_LANE at[lane] = a[lane];
#endif
  else EACH_LANE if (lane < lanes) at[lane] = a[lane];
}
#endif

// What one loop keeps for a later one.
typedef union { Vec asVec; Flags asFlags; Bits asBits; } Slot;

// Begins a kernel that visits the vectors of a list.
#define LIST_AT(address) \
  const unsigned *bounds = (const unsigned *)(memory + address); \
  const unsigned short *list = (const unsigned short *)(memory + bounds[0]); \
  const Int count = (bounds[1] - bounds[0]) / 2; \
  if (count == 0) return;

// Where the two are equal or unordered, the result is a. The instructions of x86 give their second operand then.
#ifdef X86
INLINE Vec min(Vec a, Vec b) { return X86(min_pd)(b, a); }
INLINE Vec max(Vec a, Vec b) { return X86(max_pd)(b, a); }
INLINE Vec root(Vec a) { return X86(sqrt_pd)(a); }
#else
INLINE Vec min(Vec a, Vec b) { return choose(b, a, above(a, b)); }
INLINE Vec max(Vec a, Vec b) { return choose(b, a, above(b, a)); }

INLINE Vec root(Vec a) {
#if LANES == 2 && defined(__aarch64__)
  __asm__("fsqrt %0.2d, %0.2d" : "+w"(a));
#else
  EACH_LANE a[lane] = __builtin_sqrt(a[lane]);
#endif
  return a;
}
#endif

// Each round joins every lane with the one a half, a quarter or an eighth of the way round.
#define JOIN(name, join) \
  INLINE void name(double *at, Vec total) { \
    if (LANES > 4) total = join(total, window(total, total, 4)); \
    if (LANES > 2) total = join(total, window(total, total, 2)); \
    *at = join(splat(*at), join(total, window(total, total, 1)))[0]; \
  }

INLINE Vec plus(Vec a, Vec b) { return a + b; }
JOIN(joinByMax, max)
JOIN(joinByAdd, plus)
