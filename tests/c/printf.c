#include "check.h"
#include <inttypes.h>
#include <math.h>

int main(void) {
    int n;
    PRINTS("-2147483648 4294967295", "%d %u", -2147483647 - 1, -1);
    PRINTS("   42|42   |00042|  042|+42| 42", "%5d|%-5d|%05d|%05.3d|%+d|% d", 42, 42, 42, 42, 42, 42);
    PRINTS("-0042|42  |  42", "%05d|%*d|%*d", -42, -4, 42, 4, 42);
    PRINTS("|0|0|010|0x00ff|0XFF", "%.0d|%#.0o|%#x|%#o|%#06x|%#X", 0, 0, 0, 8, 255, 255);
    PRINTS("-1 255 65535", "%hhd %hhu %hu", 255, -1, -1);
    PRINTS("-9223372036854775808 1777777777777777777777", "%lld %llo", INT64_MIN, -1ll);
    PRINTS("1 2 3 4", "%zu %jd %td %" PRIuFAST32, 1, 2ll, 3, (uint_fast32_t)4);
    PRINTS("ab|   ab|a  |  x", "%s|%5s|%-3.1s|%3c", "ab", "ab", "ab", 'x');
    PRINTS("(null)||(nil)|0x10", "%s|%.2s|%p|%p", V((char *)0), V((char *)0), 0, 16);
    PRINTS("wide w", "%ls %lc", L"wide", L'w');
    PRINTS("100% 100%\n", "100%% 100%\n");
    IS(3, (sprintf(printed, "abc%nd", &n), n));
    IS(5, snprintf(NULL, 0, "%d", 12345));
    TEXT("12", (snprintf(printed, 3, "%d", 12345), printed));
    PRINTS("3.141593 3 3. 0.10000000000000000555", "%f %.0f %#.0f %.20f", M_PI, M_PI, M_PI, 0.1);
    PRINTS("0 2 2 0.12 0.38 1.00 0.0", "%.0f %.0f %.0f %.2f %.2f %.2f %.1f", .5, 1.5, 2.5, .125, .375, .999, .004);
    PRINTS("99999999999999991611392", "%.0f", 1e23);
    PRINTS("-001.50|+1.5   |-0.0", "%07.2f|%-+7.1f|%.1f", -1.5, 1.5, -0.);
    PRINTS("1.000000e+00 1.0E+01 4.94e-324 0e+00", "%e %.1E %.2e %.0e", 1., 9.99, 0x1p-1074, 0.);
    PRINTS("100000 1e+06 0.0001 1e-05 0 1.5", "%g %g %g %g %g %g", 1e5, 1e6, 1e-4, 1e-5, 0., 1.5);
    PRINTS("1e+06 1.00000 2 0.1 1E-10", "%g %#g %.0g %.14g %G", 999999.5, 1., 2.5, .1, 1e-10);
    PRINTS("0x1p+0 -0X1.8P-1 0x0p+0 0x2.0p+0 0x0.8p-1022", "%a %A %a %.1a %a", 1., -.75, 0., 1.99, 0x1p-1023);
    PRINTS("inf  -INF nan", "%f %05F %g", INFINITY, -INFINITY, NAN);
    PRINTS("1.50", "%.2Lf", 1.5L);
    DONE;
}
