/* The small things of <stdlib.h>. */
#include <stdlib.h>
#include <time.h>

char *getenv(const char *name) { return NULL; }
int system(const char *command) { return command ? -1 : 0; }
clock_t clock(void) { return -1; }
time_t time(time_t *result) { return result ? *result = -1 : -1; }

int abs(int n) { return n < 0 ? -n : n; }
long labs(long n) { return n < 0 ? -n : n; }
long long llabs(long long n) { return n < 0 ? -n : n; }
div_t div(int n, int divisor) { return (div_t){n / divisor, n % divisor}; }
ldiv_t ldiv(long n, long divisor) { return (ldiv_t){n / divisor, n % divisor}; }
lldiv_t lldiv(long long n, long long divisor) { return (lldiv_t){n / divisor, n % divisor}; }
