/* Each function has its own copy of `origin`, which a compiler can keep in a register. */
#define CHECK_LEFT() if (RARELY(p < origin - REACH)) stop(OFF_TAPE)
#define CHECK_RIGHT() if (RARELY(p > origin + REACH)) stop(OFF_TAPE)

#if defined(__GNUC__) && __GNUC__ >= 8
#define UNROLLED _Pragma("GCC unroll 8")
#else
#define UNROLLED
#endif
