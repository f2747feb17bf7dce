#define __STDC__ 1
#define __STDC_VERSION__ 199901L
#define __STDC_HOSTED__ 1
#define __KAOTRANS__ 1
#define __ILP32__ 1
#define __CHAR_BIT__ 8
#define __SIZE_TYPE__ unsigned
#define __PTRDIFF_TYPE__ int
/* The same source always gives the same program. */
#define __DATE__ "Jan  1 1970"
#define __TIME__ "00:00:00"

void __builtin_fault(const char *message);
long __builtin_expect(long value, long expected);
int __builtin_clz(unsigned n);
