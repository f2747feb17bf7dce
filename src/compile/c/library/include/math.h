#ifndef _MATH_H
#define _MATH_H

/* Floating point can be declared, but not used. */
#define HUGE_VAL 1e999
#define M_PI 3.14159265358979323846

double acos(double);
double asin(double);
double atan(double);
double ceil(double);
double cos(double);
double exp(double);
double fabs(double);
double floor(double);
double log(double);
double log10(double);
double log2(double);
double round(double);
double sin(double);
double sqrt(double);
double tan(double);
double trunc(double);
double atan2(double, double);
double fmax(double, double);
double fmin(double, double);
double fmod(double, double);
double hypot(double, double);
double pow(double, double);

#endif
