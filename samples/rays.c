/* A ray tracer in text: two mirror balls on a chequered floor. */
#include <math.h>
#include <stdio.h>

typedef struct { double x, y, z; } Vector;

static const struct { Vector centre; double radius; } balls[] = {{{-1, 1, 5}, 1}, {{1.2, 0.7, 4}, 0.7}};
static const Vector sun = {-0.48, 0.8, -0.36};

static double dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static Vector along(Vector from, Vector way, double t) { return (Vector){from.x + t * way.x, from.y + t * way.y, from.z + t * way.z}; }
static Vector unit(Vector v) { return along((Vector){0}, v, 1 / sqrt(dot(v, v))); }

/* The nearest ball that a ray meets, or -1. */
static int hit(Vector from, Vector way, double *distance) {
    int nearest = -1;
    *distance = INFINITY;
    for (int i = 0; i < 2; i++) {
        Vector to = along(balls[i].centre, from, -1);
        double middle = dot(to, way), t = middle - sqrt(middle * middle - dot(to, to) + balls[i].radius * balls[i].radius);
        if (t > 1e-6 && t < *distance) *distance = t, nearest = i;
    }
    return nearest;
}

static double brightness(Vector from, Vector way, int bounces) {
    double t;
    int ball = hit(from, way, &t);
    if (ball >= 0) {
        Vector at = along(from, way, t), normal = unit(along(at, balls[ball].centre, -1));
        Vector away = along(way, normal, -2 * dot(way, normal));
        double own = 0.15 + 0.55 * fmax(0, dot(normal, sun)) + pow(fmax(0, dot(away, sun)), 20);
        return bounces ? own + 0.3 * brightness(at, away, bounces - 1) : own;
    }
    if (way.y > -0.05) return 0;
    Vector at = along(from, way, -from.y / way.y);
    double tile = (int)(floor(at.x) + floor(at.z)) & 1 ? 0.15 : 0.55;
    return hit(at, sun, &t) < 0 ? tile : tile / 3;
}

int main(void) {
    for (int row = 0; row < 22; row++) {
        for (int column = 0; column < 72; column++) {
            Vector way = unit((Vector){(column - 35.5) / 66, (6.5 - row) / 33, 1});
            putchar(" .:-=+*#%@"[(int)fmin(9, 10 * brightness((Vector){0, 1.3, 0}, way, 2))]);
        }
        puts("|");
    }
    return 0;
}
