/* Each function has its own copy of the ends, which a compiler can keep in registers. */
#define ENDS const cell *const lowest = cell_zero - reach, *const highest = cell_zero + reach
#define PAST(unused_end) ((void)(unused_end), stop(reach < REACH ? "not enough memory for the tape" : OFF_TAPE))
#define CHECK_LEFT() if (RARELY(p < lowest)) PAST(highest)
#define CHECK_RIGHT() if (RARELY(p > highest)) PAST(lowest)

#if defined(__GNUC__) && __GNUC__ >= 8
#define UNROLLED _Pragma("GCC unroll 8")
#else
#define UNROLLED
#endif
