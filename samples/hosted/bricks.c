/* Keep the ball in play, and clear the wall. Left and Right move, Space serves, and Q quits.
   Play it with: kaotrans run samples/hosted/bricks.c */
#include <kaotrans.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { WIDTH = 80, HEIGHT = 48, FRAME_MILLISECONDS = 20, LIVES = 3 };
enum { ROWS = 5, COLUMNS = 10, BRICK_WIDTH = WIDTH / COLUMNS, BRICK_HEIGHT = 3, WALL_TOP = 6 };
enum { BAT_WIDTH = 14, BAT_ROW = HEIGHT - 3 };
/* The ball's place and speed are in this part of a pixel. */
enum { FINE = 256 };
enum { NIGHT, WHITE, FIRST_BRICK };

static const unsigned char palette[][3] = {
    {16, 16, 40}, {255, 255, 255}, {230, 70, 80}, {240, 150, 50}, {240, 220, 80}, {90, 200, 110}, {80, 150, 240},
};

static unsigned char screen[HEIGHT][WIDTH];
static char is_broken[ROWS][COLUMNS];
static int bat = (WIDTH - BAT_WIDTH) / 2, steering, lives = LIVES, score;
static struct { int x, y, dx, dy; } ball;

static unsigned milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000u + now.tv_nsec / 1000000;
}

static void fill(int x, int y, int width, int height, int colour) {
    while (height--) memset(&screen[y++][x], colour, width);
}

static void draw(void) {
    fill(0, 0, WIDTH, HEIGHT, NIGHT);
    for (int row = 0; row < ROWS; row++)
        for (int column = 0; column < COLUMNS; column++)
            if (!is_broken[row][column])
                fill(column * BRICK_WIDTH, WALL_TOP + row * BRICK_HEIGHT, BRICK_WIDTH - 1, BRICK_HEIGHT - 1,
                     FIRST_BRICK + row);
    for (int life = 0; life < lives; life++) fill(1 + 3 * life, 1, 2, 2, FIRST_BRICK);
    fill(bat, BAT_ROW, BAT_WIDTH, 1, WHITE);
    fill(ball.x / FINE, ball.y / FINE, 1, 1, WHITE);
    kao_show(*screen, WIDTH, HEIGHT, *palette, sizeof palette / sizeof *palette);
}

/* Whether the ball bounces off this place. A brick there breaks. */
static int bounces(int x, int y) {
    if (x < 0 || x >= WIDTH * FINE || y < 0) return 1;
    int depth = y / FINE - WALL_TOP, row = depth / BRICK_HEIGHT, column = x / FINE / BRICK_WIDTH;
    if (depth < 0 || row >= ROWS || is_broken[row][column]) return 0;
    score++;
    return is_broken[row][column] = 1;
}

static void advance(void) {
    if (bat + steering >= 0 && bat + steering + BAT_WIDTH <= WIDTH) bat += steering;
    if (!ball.dy) {
        ball.x = (bat + BAT_WIDTH / 2) * FINE, ball.y = (BAT_ROW - 1) * FINE;
        return;
    }
    if (bounces(ball.x + ball.dx, ball.y)) ball.dx = -ball.dx;
    else ball.x += ball.dx;
    if (bounces(ball.x, ball.y + ball.dy)) ball.dy = -ball.dy;
    else ball.y += ball.dy;

    int off_centre = ball.x - (bat + BAT_WIDTH / 2) * FINE;
    if (ball.y / FINE == BAT_ROW && abs(off_centre) <= (BAT_WIDTH / 2 + 1) * FINE)
        ball.dx = off_centre / 12, ball.dy = -(FINE / 2 + 2 * score);
    if (ball.y / FINE >= HEIGHT - 1) lives--, ball.dy = 0;
}

/* Takes keys until the frame's end. Returns 0 if the player quits. */
static int listen(unsigned end) {
    for (int left, key, is_down; (left = end - milliseconds()), (key = kao_key(&is_down, left > 0 ? left : 0));) {
        int way = key == KAO_LEFT ? -1 : key == KAO_RIGHT;
        if (way) steering = is_down ? way : steering == way ? 0 : steering;
        if (key == ' ' && is_down && !ball.dy) ball.dx = rand() % FINE - FINE / 2, ball.dy = -FINE / 2;
        if (key == 'q') return 0;
    }
    return 1;
}

int main(void) {
    srand(time(NULL));
    for (int goes_on = 1; goes_on && lives && score < ROWS * COLUMNS;) {
        unsigned end = milliseconds() + FRAME_MILLISECONDS;
        advance();
        draw();
        goes_on = listen(end);
    }
    printf("%d of %d bricks\n", score, ROWS * COLUMNS);
    return 0;
}
