/* The fields of SampleField.cs, with the same layout: component i at point j is state[i*count + j]. */
#include <math.h>

void lorenz(long count, const double *restrict p, const double *restrict state, double *restrict f)
{
    const double r = p[0], sigma = p[1], b = p[2];
#pragma GCC ivdep
    for (long j = 0; j < count; j++) {
        const double x = state[j], y = state[count + j], z = state[2*count + j];
        f[j] = sigma*(y - x);
        f[count + j] = r*x - y - x*z;
        f[2*count + j] = x*y - b*z;
    }
}

void hodgkin_huxley(long count, const double *restrict p, const double *restrict state, double *restrict f)
{
    const double iapp = p[0], gna = p[1], gk = p[2], gl = p[3], ena = p[4], ek = p[5], el = p[6], cm = p[7];
#pragma GCC ivdep
    for (long j = 0; j < count; j++) {
        const double v = state[j], m = state[count + j], h = state[2*count + j], n = state[3*count + j];
        f[j] = (iapp - gna*m*m*m*h*(v - ena) - gk*n*n*n*n*(v - ek) - gl*(v - el))/cm;
        f[count + j] = 0.1*(25 - v)/(exp((25 - v)/10) - 1)*(1 - m) - 4*exp(-v/18)*m;
        f[2*count + j] = 0.07*exp(-v/20)*(1 - h) - h/(exp((30 - v)/10) + 1);
        f[3*count + j] = 0.01*(10 - v)/(exp((10 - v)/10) - 1)*(1 - n) - 0.125*exp(-v/80)*n;
    }
}
