/* Five bodies that attract each other. */
#include <math.h>
#include <stdio.h>

enum { BODIES = 5, STEPS = 400000 };
static struct { double place[3], speed[3], mass; } bodies[BODIES];

static void attract(int one, int other, double time) {
    double gap[3], square = 0.01;
    for (int axis = 0; axis < 3; axis++) {
        gap[axis] = bodies[one].place[axis] - bodies[other].place[axis];
        square += gap[axis] * gap[axis];
    }
    double pull = time / (square * sqrt(square));
    for (int axis = 0; axis < 3; axis++) {
        bodies[one].speed[axis] -= gap[axis] * bodies[other].mass * pull;
        bodies[other].speed[axis] += gap[axis] * bodies[one].mass * pull;
    }
}

int main(void) {
    for (int body = 0; body < BODIES; body++) {
        bodies[body].mass = body ? 0.001 * body : 1;
        bodies[body].place[0] = body;
        bodies[body].speed[1 + body % 2] = body ? 1 / sqrt(body) : 0;
    }
    for (int step = 0; step < STEPS; step++) {
        for (int one = 0; one < BODIES; one++)
            for (int other = one + 1; other < BODIES; other++) attract(one, other, 0.001);
        for (int body = 0; body < BODIES; body++)
            for (int axis = 0; axis < 3; axis++)
                bodies[body].place[axis] += 0.001 * bodies[body].speed[axis];
    }
    for (int body = 0; body < BODIES; body++) printf("%.17g\n", bodies[body].place[0]);
}
